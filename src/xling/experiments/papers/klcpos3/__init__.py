"""Rosa and Žabokrtský (2015), KLcpos3, a Language Similarity Measure."""
