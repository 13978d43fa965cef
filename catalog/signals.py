"""What the catalogue tells the apps above it."""

from django.dispatch import Signal

valves_changed = Signal()  # with `valves`: the stored ones that have just been written again
