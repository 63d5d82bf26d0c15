"""Diagrams of automata, trees and rules, as SVG, DOT, Mermaid or TikZ."""
