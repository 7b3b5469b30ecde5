/* Every fixed limit. docs/limits.md explains each under the name that its refusal gives. */
#pragma once

enum {
  XY_MAX_DOCUMENT_DEPTH = 10000,     /* document-depth */
  XY_MAX_TEXT_BYTES = 256 << 20,     /* text-size */
  XY_MAX_MARKUP_BYTES = 10000000,    /* markup-size */
  XY_MAX_EXPANSION_RATIO = 20,       /* entity-expansion: bytes out for each byte in, */
  XY_FREE_EXPANSION = 8 << 20,       /* beyond this many */
  XY_MAX_CONTENT_NESTING = 200,      /* content-nesting */
  XY_MAX_SCHEMA_FILE_DEPTH = 1000,   /* include-depth */
  XY_MAX_GUESTS = 4096,              /* guest-names */
  XY_MAX_HABITS = 256,               /* prefixes and schema locations that a model keeps */
  XY_MAX_DOCTYPES = 32,              /* likewise */
  XY_MAX_PROJECTED_IDENTITIES = 64,  /* the validity graph grows with their square */
  XY_MAX_CONTEXTS = 8192,            /* contexts: counted for one type, */
  XY_MAX_SPLIT_EDGES = 1 << 18,      /* and the transitions that its splits can make */
  XY_MAX_CYCLE_MOVES = 200000,       /* cycle-size */
  XY_MAX_ANALYSED_MOVES = 1500000,   /* analysis-size */
  XY_MAX_SITUATION_ARCS = 200000,    /* acceptance-size: moves between situations, */
  XY_MAX_SITUATION_BYTES = 32 << 20, /* and the bytes of those */
  XY_MAX_XPATH_WORK = 200000000,     /* xpath-work: steps of one evaluation, */
  XY_MAX_XPATH_DEPTH = 4000,         /* its levels of operators, */
  XY_MAX_XPATH_NESTING = 200,        /* and its parentheses */
  XY_MAX_SEARCH_CODE =
      100000, /* pattern-size: instructions of an expression that XPath searches with */
  XY_MAX_EDITED_STEPS = 1 << 20,   /* edited-size */
  XY_MAX_HELD_NODES = 20000000,    /* held-size */
  XY_MAX_MENDING_ROUNDS = 64,      /* mending-rounds: those in vain, for one skeleton, */
  XY_MAX_MENDING_WORK = 2000000,   /* and their steps and changes of value */
  XY_MAX_FUNCTION_ROUNDS = 10,     /* function-rounds: for what functions read to settle */
  XY_MAX_KEYED_SIZE = 1 << 30,     /* keyed-size */
  XY_MAX_STATES = 20000,           /* automaton-size, of one content model */
  XY_MAX_TRANSITIONS = 4000000,    /* automaton-size */
  XY_MAX_UNFOLDED_STATES = 100000, /* unfolded-size */
  XY_MAX_GRAMMAR_MOVES = 16000000, /* grammar-size: transitions, */
  XY_MAX_FAMILIES = 2000000,       /* and equations */
  XY_MAX_DERIVED_STATES = 200000,  /* state-budget: its default, */
  XY_WORK_FOR_EACH_STATE = 50,     /* and the steps that each state allows */
  XY_MAX_NEWTON_WORK = 100000000,  /* boltzmann-effort: for one step of tuning, */
  XY_MAX_FLOOR_CELLS = 50000000,   /* and for the tables of a floor */
  XY_MAX_FLOOR_WORK = 2000000000,
  XY_MAX_WITNESS_NODES = 1000000,  /* witness-size */
  XY_MAX_POWER_BITS = 1 << 28,     /* number-size */
  XY_MAX_REQUIRED_DEPTH = 500,     /* required-depth */
  XY_MAX_PATTERN_STATES = 200000,  /* pattern-size: of an automaton that draws values, */
  XY_MAX_PATTERN_TERMS = 1000000,  /* the expressions that states are made of, */
  XY_MAX_PATTERN_WORK = 30000000,  /* the steps to make them, */
  XY_MAX_PATTERN_TABLE = 8000000,  /* the cells of a table of moves or counts, */
  XY_MAX_SPELLING_REACH = 4096,    /* and how far past the least length values are counted */
  XY_MAX_VALUE_SEARCH = 4096,      /* value-search: spellings tried for one domain */
  XY_MAX_DATATYPE_NESTING = 500,   /* datatype-size */
  XY_MAX_DATATYPE_PARTS = 5000,    /* datatype-size: members of unions within unions */
  XY_MAX_TIME_DIGITS = 25,         /* time-digits: of a year, or of one field of a duration */
  XY_MAX_SOLVER_VARIABLES = 20000, /* solver-size */
  XY_MAX_SOLVER_EFFORT = 30000000, /* solver-effort: Z3's resource units, */
  XY_MAX_SOLVER_CUTS = 500,        /* and solutions cut off, for one test */
  XY_MAX_VALUE_TRIES = 10000, /* value-tries: draws from a function, for one constrained leaf */
  XY_MAX_NOTATION_STEPS = 50000000, /* notation-steps */
  XY_MAX_NOTATION_BYTES = 64 << 20, /* notation-size */
  XY_MAX_DATA_NESTING = 100,        /* notation-size */
  XY_MAX_HELD_BYTES = 32 << 20,     /* held-output: by a job that awaits its turn */
  XY_MAX_TREE_STATES = 4096,        /* prefix-tree: of one context, */
  XY_MAX_FOREST_STATES = 400000,    /* of them all, */
  XY_MAX_TREE_DEPTH = 64,           /* and the runs of children along one branch */
  XY_MAX_SURVEYED_NAMES = 100000,   /* survey-size: children and attributes of all contexts, */
  XY_MAX_SURVEYED_STEPS = 2000000,  /* and their transitions */
  XY_MAX_SIGHTINGS = 16,            /* outlier-count */
  XY_MAX_TESTED_PATHS = 1000000,    /* merge-effort */
  XY_MAX_LISTED_VALUES = 32,        /* enumeration-size: values, */
  XY_MAX_LISTED_LENGTH = 64,        /* and the bytes of each */
  XY_MAX_KEY_VALUES = 8000000,      /* key-search: distinct values in one document, */
  XY_MAX_KEY_OVERLAPS = 100000,     /* the sets of leaves that share one, */
  XY_MAX_KEY_LENGTH = 128,          /* the bytes of a text, */
  XY_MAX_KEY_LIST_LENGTH = 1024,    /* and those of an attribute */
  XY_MAX_SUBJECTS = 1000,           /* subjects: the most that a value can be made to need */
  XY_MAX_SAMPLE_VALUES = 4096,      /* value-sample: distinct values kept for one leaf, */
  XY_MAX_SAMPLE_BYTES = 256 << 10,  /* their bytes, */
  XY_MAX_SAMPLED_LENGTH = 32 << 10, /* and the bytes of each */
};

/* Of relations between values. */
enum {
  XY_MAX_EXCERPT_WEIGHT = 16 << 20, /* relation-sample: about the bytes that are mined, */
  XY_MAX_RELATED_LENGTH = 2000,     /* and those of each value */
  XY_MAX_LOOK_BACK = 1024,          /* look-back */
  XY_MAX_RELATED_NODES = 400000,    /* related-size */
  XY_MAX_RELATED_CORPORA = 8,       /* merged-relations */
};

/* Of comparisons. */
enum { XY_MAX_COMPARED_VALUES = 40000000 }; /* compared-values */

/* Of repairs. */
enum {
  XY_MAX_LISTED_BREACHES = 20,      /* listed-breaches */
  XY_MAX_GAME_STEPS = 100000000,    /* game-size: by default, */
  XY_MAX_GAME_DEPTH = 4000,         /* the moves of one play, */
  XY_MAX_GAME_MEMBERS = 12,         /* and the members of an all-group that is unfolded */
  XY_MAX_ALIGNMENT_STEPS = 5000000, /* repair-search: in all, */
  XY_ALIGNMENT_STEPS_EACH = 2000,   /* and this many more for each element */
  XY_MAX_INSERTED = 10000000,       /* repair-size */
};
