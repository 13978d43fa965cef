"""Checks a signature of format 1, which is a hash of the sheet's English text by line number.

All here is frozen. It writes the sheet as that format did, from today's results, so that today's
sheet can change its words and lines without withdrawing an approval.
"""
