"""The Open Board Format, in which communication programs exchange boards: .obf and .obz."""
