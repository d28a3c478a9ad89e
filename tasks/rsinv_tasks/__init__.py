"""The outside world: settings, sources, the stages of a review, the warehouse and the reports. Not public."""
