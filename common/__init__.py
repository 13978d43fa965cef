"""What several apps need. It uses Django, has no models, and knows no valve."""
