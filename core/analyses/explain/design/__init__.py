"""What drives a result and what would improve it: sensitivities, sweeps, sections and virtual work."""
