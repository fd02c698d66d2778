"""What the promise to earlier releases needs: migrations, and the keys and seeds that must stay."""
