"""What proves who someone is: the log-in, one-time links and API tokens."""
