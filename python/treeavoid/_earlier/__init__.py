"""All that only earlier releases need. It turns what they stored into today's data."""
