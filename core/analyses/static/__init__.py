"""First- and second-order statics."""
