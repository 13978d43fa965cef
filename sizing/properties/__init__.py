"""Fluids by name. Names are matched here; CoolProp is imported only to look a state up."""
