"""Bison and Yacc."""
