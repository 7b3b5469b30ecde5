---@meta
--- The objects that the C core hands to scripts.

---@class xylem.Rng
---@field int fun(self, low: integer, high: integer): integer from low to high, both included
---@field float fun(self): number from 0 up to but not including 1
---@field normal fun(self, mean?: number, deviation?: number): number 0 and 1 by default
---@field pick fun(self, list: any[]): any one item

--- A document without its values.
---@class xylem.Skeleton
---@field grow fun(self, steps?: integer): boolean draws on, by default to the end; is it finished?
---@field is_valid fun(self): boolean, string? do its counts of leaves allow values? If not, why not.
--- Of identity constraints it sees only those of one field on the root; writing mends the rest
---@field meets_quirk fun(self): boolean is it from a bare XSD, and of a shape that Xerces wrongly refuses?
---@field elements fun(self): integer
---@field steps fun(self): integer its transitions
---@field counts fun(self): table<string, integer> the leaves so far of each constrained name
---@field overruled fun(self): integer at how many choices a test or a limit refused a draw
---@field choices fun(self, how?: {forced: boolean}): xylem.Choice[]? goes on to the next real choice, or
--- with `forced` stays at a step that has no alternative; nil at the end
---@field continuations fun(self): xylem.Continuation[] every transition that could come next
---@field take fun(self, choice: xylem.Choice) takes one of the present choices
---@field next_leaf fun(self, may_grow?: boolean): xylem.PendingLeaf? the first without a mark
---@field mark fun(self, wish: "old"|"new"): "old"|"new" marks that leaf, as wished if it can be
---@field overrides fun(self): integer how many wishes could not be granted
---@field trace fun(self): xylem.Step[] in the order in which they were drawn
---@field tree fun(self): xylem.Node? its root
---@field text fun(self): string its tags, with no values
---@field document fun(self): string it with values, once it is finished
---@field probability fun(self): number, number of drawing its steps, with no veto; and the log2 of that
---@field clone fun(self, seed?: integer): xylem.Skeleton it grows as this one would, or else from the seed
---@field close fun(self) frees it now, not at the next collection

---@class xylem.Node
---@field name string
---@field type string
---@field xsi_type? string
---@field attributes string[]
---@field has_text boolean
---@field children xylem.Node[]

--- A transition of an automaton.
---@class xylem.Move
---@field kind "element"|"attribute"|"text"|"skip"|"end" a skip leaves an attribute or text out
---@field on string a child's name, "@name", "#text", "-" for a skip, or "$" for the end
---@field from integer a state
---@field to? integer
---@field name? string of the element or attribute
---@field type? string of the element
---@field xsi_type? string that the element is written with
---@field is_nilled? true

--- A transition in a document.
---@class xylem.PlacedMove: xylem.Move
---@field path string of the child or attribute, or else of the element that takes it
---@field parent? string the element that takes it
---@field parent_type string
---@field depth integer of that element; the root's is 1

---@class xylem.Step: xylem.PlacedMove
---@field element integer the number of the element that takes it; the root's is 1
---@field line? integer in a document that was read, as is
---@field value? string a leaf's

--- What vetoes, policies and value functions are all told.
---@class xylem.Call
---@field path string
---@field document integer the document's number
---@field rng xylem.Rng
---@field state table theirs to use. Each skeleton starts with an empty one

--- One way for a skeleton to go on. It passes the limits, and the continuation test if that is on.
---@class xylem.Choice: xylem.PlacedMove, xylem.Call
---@field nodes integer elements so far
---@field extra integer elements that it commits to, beyond the cheapest choice's
---@field probability number among the present choices

--- The continuation test's answer about a transition.
---@class xylem.Continuation: xylem.Choice
---@field is_feasible boolean
---@field refusal? "root"|"count"|"depth"|"nodes"|"constraints" what rules it out
---@field reason? string that in words

--- A leaf that awaits its mark. Its group is the leaves of its key or inclusion, or else of its name.
---@class xylem.PendingLeaf: xylem.Call
---@field name string "Name" or "person/@id"
---@field position integer of its element among the siblings of that name, from 1
---@field count integer earlier leaves of its group
---@field seen integer how many of those are new, and so how many values there are
---@field history? xylem.History those values, when a policy is asked
---@field can_be_new boolean
---@field can_be_old boolean
---@field chance_of_new number as learned for its transition, or a half

--- A leaf of a corpus.
---@class xylem.ReadLeaf: xylem.PendingLeaf
---@field value string
---@field line integer
---@field earlier xylem.Earlier|false the entry of its history that has that value

--- The leaf that a function is to fill. It can be read only during that call.
---@class xylem.Leaf: xylem.Call
---@field name string "Name" or "person/@id"
---@field position integer of its element among the siblings of that name, from 1
---@field values table<string, string> those before it in its element, under "Name" or "@id"
---@field ordinal integer how often the function has been called in this document, from 1
---@field elements integer[] the elements around it, from the root, each as a number that no other has

--- A finished element, or one of its attributes or texts. It can be used only during the call that was
--- given it. Each expression is XPath, from this node.
---@class xylem.Element
---@field get fun(self, xpath?: string): string the value of an expression, or else its own
---@field test fun(self, xpath: string): boolean
---@field find fun(self, xpath: string): xylem.Element[]
---@field set fun(self, path: string, value: xylem.Value): xylem.Element each leaf that the path selects. If
--- it selects none and is just names, what is missing is added. Returns self
---@field add fun(self, name: string): xylem.Element draws a child, or with "@name" an attribute
---@field remove fun(self)

---@alias xylem.Edit fun(element: xylem.Element, rng: xylem.Rng, state: table)
---@alias xylem.Accept fun(root: xylem.Element, rng: xylem.Rng, state: table): any
