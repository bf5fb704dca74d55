"""A treebank on its way out, one module a kind. The name `xling.export` is the public function."""
