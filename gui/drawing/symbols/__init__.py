"""The symbols of members, supports, restraints and loads."""
