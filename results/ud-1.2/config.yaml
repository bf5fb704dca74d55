collection: ud-1.2
languages: []
targets: []
setups: []
families: {transfer: true, concatenation: true, supervised: true, subsets: true, conll: true,
  similarity: true, normalization: true, self_training: true, twelve_tags: true, full_stanford: true,
  udp: true, udp_study: true, neural: true, transition: true, projection: true, wide: true}
seed: 1
tagset: 17
exponent: 4.0
subsets:
  High: [es, hi, ja]
  Med: [cs, en, sv]
  Low: [eu, grc, hu]
  Mix: [es, sv, hu]
  All9: [es, hi, ja, cs, en, sv, eu, grc, hu]
conll: [da, de, el, en, es, it, nl, pt, sv]
parser: {epochs: 3}
sweep:
  exponents: [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 12.0, 16.0]
  ngrams: [1, 2, 3, 4]
significance: {level: 0.05, resamples: 1000}
udp: {rules: null, msd_sentences: 20000}
transition: {beam: 8, epochs: 4, features: extended}
projection:
  pivot: en
  languages: [da, de, el, en, es, it, nl, pt, sv]
  rounds: 5
  alignment_iterations: 6
  alignments: null
  dmv_iterations: 40
projection_ratio:
  ratios: [1, 10, 100]
  draws: 3
neural:
  models: models/neural
  folds:
  - [cs, es, fi, ja, de, te]
  - [sk, pt, et, ur, nl, grc]
  - [sl, it, hu, ta, da, he]
  - [ru, fr, tr, el, sv, la]
  - [bg, ro, eu, fa, en, mr]
  recipe: {}
  ablation_words: 1000000
wide:
  recipe: {}
  ablation_words: 1000000
  model: null
