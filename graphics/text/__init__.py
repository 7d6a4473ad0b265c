"""Every sentence and symbol that explains a result. There is no Qt here."""
