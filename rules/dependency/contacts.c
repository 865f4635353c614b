#include "rules/dependency/contacts.h"

Region region_of(RuleContext *context, UnitText *text, const PointerMap *files)
{
    return (Region){context, text, files, arena_new(text->arena, NodeList)};
}

const void *region_recall(const Region *region, uint64_t topic)
{
    const uint64_t key[] = {region->identity, topic};
    return shared_map_get(region->context->contacts, KEY_OF(key));
}

const void *region_remember(const Region *region, uint64_t topic, const void *memo)
{
    const uint64_t key[] = {region->identity, topic};
    return shared_map_add(region->context->contacts, &region->context->worker->arena, KEY_OF(key),
                          (void *)memo);
}

NodeList region_nodes(const Region *region)
{
    UnitText *text = region->text;
    const UnitPiece *end = unit_text_piece(text, NULL);
    bool is_listed = region->nodes->count > 0;
    for (const UnitPiece *piece = text->pieces.items; !is_listed && piece < end; piece++) {
        if (pointer_map_has(region->files, piece->passage->file)) {
            vec_each (referrer, &piece->passage->referrers) {
                vec_push(text->arena, region->nodes, (Node){referrer, piece});
            }
        }
    }
    return *region->nodes;
}

bool is_new_contact(const ContactList *contacts, const Region *region, ContactKind kind,
                    const Node *node)
{
    return pointer_map_has(region->files, node->piece->passage->file) &&
           !vec_any(each, contacts,
                    each->kind == kind && each->passage == node->piece->passage &&
                        each->space == node->referrer->space);
}

void add_contact(ContactList *contacts, const Region *region, Contact contact, UseSite use_site)
{
    if (use_site.node.referrer) {
        contact.passage = use_site.node.piece->passage;
        contact.space = use_site.node.referrer->space;
        contact.offset = use_site.offset;
        vec_push(region->text->arena, contacts, contact);
    }
}
