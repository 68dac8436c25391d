"""The pages behind the link on a sheet."""
