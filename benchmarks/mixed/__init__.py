"""The checks of mixed_campaign.py."""
