"""From a flow test's file to its coefficients, and to a valve."""
