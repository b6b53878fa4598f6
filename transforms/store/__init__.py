"""What a job keeps: its output folder, the Avro schemas, and access to files."""
