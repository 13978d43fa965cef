"""Coefficients from a flow test, after ISA-75.02 and ISA-RP75.23."""
