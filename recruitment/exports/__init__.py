"""The signed-off outcome as a workbook, CSV and a report. Nothing here touches the database."""
