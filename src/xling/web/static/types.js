/** What the server sends. Sentences count from 0 and words from 1; head 0 is the root. */

/**
 * @typedef {object} Status Comes with every answer about an open treebank.
 * @property {number} revision
 * @property {boolean} can_undo
 * @property {boolean} can_redo
 * @property {boolean} learning
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Treebank
 * @property {string} name
 * @property {string} path
 * @property {string} whereabouts
 * @property {number} start The sentence to begin at.
 * @property {boolean} is_new Whether nothing is checked yet.
 * @property {boolean} has_tags
 * @property {Record<string, string>} relations Each universal relation with its explanation.
 * @property {Record<string, string>} tags
 */

/**
 * @template T
 * @typedef {{value: T, probability: number}} Choice
 */

/**
 * @typedef {object} Word
 * @property {number} id
 * @property {string} form
 * @property {string} lemma
 * @property {string} upos
 * @property {string} xpos
 * @property {string} feats
 * @property {number} head
 * @property {string} deprel
 * @property {string} gloss
 * @property {string} morphs
 * @property {string} morph_glosses
 * @property {string[]} pinned The cells that the user has set.
 * @property {boolean} predicted Whether the tag is a guess.
 * @property {{head: number, deprel: number, upos: number}} confidence
 * @property {string[]} problems
 */

/** @typedef {{heads: Choice<number>[], deprels: Choice<string>[], tags: Choice<string>[]}} Choices */
/** @typedef {{word: string, arc: string | null, kind: string}} Place */
/** @typedef {{first: number, last: number, form: string}} Token */
/** @typedef {{index: number, text: string, translation: string}} Neighbour */
/** @typedef {{start: number | null, end: number | null}} Recording */

/**
 * @typedef {object} Sentence
 * @property {number} index
 * @property {number} total
 * @property {string} id
 * @property {string} text
 * @property {string} translation
 * @property {"draft" | "given" | "skipped" | "checked"} status
 * @property {string | null} flag
 * @property {Word[]} words
 * @property {Token[]} tokens
 * @property {Place[]} places
 * @property {number} levels The height of the highest arc.
 * @property {"ltr" | "rtl"} direction
 * @property {Recording | null} recording
 * @property {Neighbour | null} previous
 * @property {Neighbour | null} next
 * @property {string[]} relations UD's, and the subtypes in use.
 */

/** @typedef {{description: string, index: number, sentences: number, moved: number[]}} Outcome */

/**
 * @typedef {object} Hit
 * @property {number} index
 * @property {number} word
 * @property {string[]} forms
 * @property {string} gloss
 * @property {string} upos
 * @property {string} xpos
 * @property {number} head
 * @property {string} deprel
 * @property {string} head_upos
 * @property {boolean} checked
 * @property {string} [lemma] Only in a preview, like the features.
 * @property {string} [feats]
 */

/** @typedef {{total: number, hits: Hit[]}} Hits */

/**
 * @typedef {object} Command What a key or a button does.
 * @property {string} label
 * @property {string} [help] In the list of keys, where the label would not do.
 * @property {string[]} keys As `keyName` spells them. The first is shown on buttons.
 * @property {() => unknown} run
 * @property {() => boolean} [enabled]
 */

/**
 * @typedef {object} View
 * @property {() => Promise<void>} show Load and draw it.
 * @property {(outcome?: Outcome) => Promise<void>} refresh Draw it again after a change.
 * @property {(key: string) => (() => unknown) | undefined} [action] What a key does here.
 */

export {};
