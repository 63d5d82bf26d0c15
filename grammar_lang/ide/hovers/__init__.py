"""What the editor says about the thing under the pointer."""
