# The workflow's settings. Override one with, say, `--config collection=sample`.

# `sample`, `ud`, `ud-full`, `ud-1.2`, `ud-wide`, `hamledt`, or your sheet's name or path.
collection: ud

# A folder with the treebanks, searched before $XLING_TREEBANKS and any download.
treebanks: null

# Use only these languages of the collection. Empty means all.
languages: []

# Score only these targets. Empty means all.
targets: []

# Run only these setups. Empty means all.
setups: []

# Families of experiments; `false` switches one off.
families:
  transfer: true
  concatenation: true
  supervised: true
  subsets: true
  conll: true
  similarity: true
  normalization: true
  self_training: true
  twelve_tags: true
  full_stanford: true
  udp: true
  udp_study: true
  neural: true
  transition: true
  projection: true
  wide: true

# Seeds every shuffle, sample and bootstrap.
seed: 1

# UD's 17 tags, or the papers' 12.
tagset: 17

# A source's weight is KLcpos3 to the minus this.
exponent: 4.0

# Small sets of sources. A stand-in answers to its language's code; `[]` removes a set.
subsets:
  High: [es, hi, ja]
  Med: [cs, en, sv]
  Low: [eu, grc, hu]
  Mix: [es, sv, hu]
  All9: [es, hi, ja, cs, en, sv, eu, grc, hu]

# The languages of the `conll` family.
conll: [da, de, el, en, es, it, nl, pt, sv]

# The first-order parser.
parser:
  # Passes of MIRA over a treebank.
  epochs: 3

# What the `similarity` family tries on the `dev` languages.
sweep:
  # Exponents to try.
  exponents: [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 12.0, 16.0]
  # Lengths to try.
  ngrams: [1, 2, 3, 4]

# Tests and intervals.
significance:
  # For McNemar and for intervals.
  level: 0.05
  # Bootstrap draws of each target's sentences.
  resamples: 1000

# The training-free parser.
udp:
  # A TOML file of head rules, in place of the paper's.
  rules: null
  # Sentences that the MSD parser is trained on.
  msd_sentences: 20000

# The arc-eager parser.
transition:
  # Beam size, and the length of projection's k-best lists.
  beam: 8
  # Passes of the perceptron over a treebank.
  epochs: 4
  # `paper`, or `extended`, which also sees the tree built so far.
  features: extended

# Direct and projected transfer.
projection:
  # The language that is projected from.
  pivot: en
  # The sources of direct transfer.
  languages: [da, de, el, en, es, it, nl, pt, sv]
  # Rounds of the seed stage, J.
  rounds: 5
  # Iterations of Model 1, and of the HMM.
  alignment_iterations: 6
  # A folder of `<target>.align` files in Pharaoh format, in place of our aligner.
  alignments: null
  # Iterations of EM for DMV.
  dmv_iterations: 40

# The target `projection_ratio`: projected transfer over more and more plain parallel text.
projection_ratio:
  # Parallel sentences for each seed sentence.
  ratios: [1, 10, 100]
  # Repeats, each with its own seed text and order of sentences.
  draws: 3

# The built-in parser's network, trained on the papers' languages.
neural:
  # The folder of networks trained without a fold.
  models: models/neural
  # The languages that each of those networks is trained without.
  folds:
  - [cs, es, fi, ja, de, te]
  - [sk, pt, et, ur, nl, grc]
  - [sl, it, hu, ta, da, he]
  - [ru, fr, tr, el, sv, la]
  - [bg, ro, eu, fa, en, mr]
  # Changes to the training recipe, such as `words`.
  recipe: {}
  # Words that each ablation is trained on.
  ablation_words: 1000000

# The built-in parser's own study, on the collection `ud-wide`.
wide:
  # Changes to the built-in parser's training recipe.
  recipe: {}
  # Words that each ablation is trained on.
  ablation_words: 1000000
  # The network to score; by default the shipped one.
  model: null
