"""The service under kills, load and fuzzing. Everything runs on loopback, against servers started here."""
