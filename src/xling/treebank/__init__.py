"""Corpus arrays, CoNLL reading and writing, tagsets and adposition styles."""
