// Where a header's code would use a declaration without naming it, if it could see it. That depends
// on the header and the declaration, and not on the source that has both.
#pragma once

#include "rules/dependency/dependency.h"

typedef enum {
    CONTACT_IN_TEMPLATE,   // by lookup from its definition, which its arguments would not repeat
    CONTACT_DIRECT,        // the code applies the operator or makes the call
    CONTACT_IN_FUNCTION,   // a function has a template do so, at the end of the translation
    CONTACT_IN_CONSTANT,   // something else has, perhaps at once
    CONTACT_NEEDS_CLASS,   // the code needs the class to be complete
    CONTACT_CONVERTS_CLASS // or converts it to a base
} ContactKind;

typedef struct {
    ContactKind kind;
    const Passage *passage;
    const Scope *space;
    uint32_t offset;
    bool needs_sight; // it holds only if the declaration is visible from `space`
} Contact;

// The first of each kind, in each passage and namespace.
typedef VEC(Contact) ContactList;

// Some files of a text. The rest only says what their names mean.
typedef struct {
    RuleContext *context;
    UnitText *text;
    const PointerMap *files;
    NodeList *nodes;   // see region_nodes
    uint64_t identity; // equal for the same files in the same text, where anything is remembered
} Region;

Region region_of(RuleContext *context, UnitText *text, const PointerMap *files);

// Memos that all threads share, and that last as long as the engine's arenas. Recalling gives NULL
// when there is none, and remembering gives the first that was made.
const void *region_recall(const Region *region, uint64_t topic);
const void *region_remember(const Region *region, uint64_t topic, const void *memo);

// The caller must not change the list.
NodeList region_nodes(const Region *region);

// Whether the node is in the region, and would add to the list.
bool is_new_contact(const ContactList *contacts, const Region *region, ContactKind kind,
                    const Node *node);

// Nothing is added for an empty meeting.
void add_contact(ContactList *contacts, const Region *region, Contact contact, UseSite use_site);

ContactList contacts_with_candidate(const Region *region, const Candidate *candidate); // unnamed.c
ContactList contacts_with_class(const Region *region,
                                const NameEntry *definition); // completeness.c

// Whether the text has another declaration of it, perhaps spelled otherwise. (unnamed.c)
bool text_redeclares(const UnitText *text, const Declaration *declaration);

// False if a whole header of the judge's source is known to have no contact with it, or always has
// it in sight. (encounters.c)
bool header_may_meet(RuleContext *context, File *header, const Candidate *candidate);
