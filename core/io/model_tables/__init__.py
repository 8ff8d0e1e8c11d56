"""The model as tables of joints, members, supports and loads, and the edits made through them."""
