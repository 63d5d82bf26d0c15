"""ABNF, as in RFC 5234 and RFC 7405."""
