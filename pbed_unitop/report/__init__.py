"""Results as JSON, spreadsheets, figures and pages."""
