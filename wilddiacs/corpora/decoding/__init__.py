"""From bytes in any encoding to numbered lines of UTF-8."""
