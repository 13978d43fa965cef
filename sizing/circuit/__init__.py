"""The valve in its circuit: the pressures that it is left with at each flow."""
