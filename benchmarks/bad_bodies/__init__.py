"""The costliest invalid bodies that fit each route, beside a valid one of the same size."""
