"""The one reader of spreadsheets: pasted, imported in a dialog or given to `procesar`."""
