"""What flow tests add to `manage.py`."""
