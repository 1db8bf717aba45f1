"""The console. Qt and pyqtgraph stay in here."""
