"""Reading tables of joints and members."""
