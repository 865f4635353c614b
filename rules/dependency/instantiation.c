// The templates that lead to a candidate, and the code of a unit that instantiates them.
#include "rules/dependency/search.h"
#include "rules/judge/customization.h"

// Whether a library's template of this name could use the candidate. A third party's may use what
// its library spells, or calls. The standard's may use any specialization that is no known point.
static bool library_may_use(const Search *search, const Symbol *name, bool is_listed)
{
    const Declaration *declaration = search->declaration;
    if (name_set_has(&search->all->third_party_templates, name)) {
        bool must_be_called = is_overload(declaration) && !is_listed;
        return search->is_operator ||
               name_set_has(must_be_called ? &search->all->third_party_callees
                                           : &search->all->third_party_names,
                            declaration->name);
    }

    bool is_in_std = scope_is_library(declaration->space) ||
                     (declaration->owner && string_equal(declaration->owner->name, "std"));
    return !is_listed && is_in_std && is_specialization(declaration);
}

static void add_library_templates(NameSet *templates, const Search *search, Worker *worker)
{
    const char *users = customization_users(search->declaration);
    Text user;
    for (Text rest = text_of(users ? users : ""); text_split(&user, &rest, ' ');) {
        name_set_add(templates, worker_intern(worker, user));
    }
    if (search->all->third_party_names.list.count == 0 &&
        !library_may_use(search, NULL, users != NULL)) {
        return;
    }

    NodeList nodes = all_nodes(search->text);
    NameSet declared = name_set_new(templates->arena);
    vec_each (node, &nodes) {
        name_set_add(&declared, node->referrer->name);
    }
    vec_each (node, &nodes) {
        vec_each (mention, &node->referrer->mentions) {
            if (!name_set_has(&declared, mention->name) &&
                library_may_use(search, mention->name, users != NULL)) {
                name_set_add(templates, mention->name);
            }
        }
    }
}

NameSet find_templates(const Search *search, Worker *worker)
{
    NameSet templates = name_set_new(search->text->arena);
    add_library_templates(&templates, search, worker);
    vec_each (node, &search->nodes) {
        if (node->referrer->is_template && find_dependent_use(search, node).node.referrer) {
            add_template(&templates, node->referrer);
        }
    }
    add_instantiators(&templates, search->text);
    return templates;
}

Meeting meet_by_instantiation(const Search *search, const NameSet *templates)
{
    NodeList nodes = nodes_about_any(search->text, templates);
    vec_each (node, &nodes) {
        Meeting meeting = {*node};
        const Referrer *referrer = node->referrer;
        if (!is_compiled_in_unit(referrer) || !has_key_types(search, referrer) ||
            !is_found_anyway(search, node) ||
            !find_instantiation(&meeting.offset, referrer, templates)) {
            continue;
        }
        if (is_lost_before(search, node) ||
            (!search->comes_first && search->candidate->has_project_key &&
             !instantiates_at_once(search->text, referrer, templates))) {
            return meeting;
        }
    }
    return (Meeting){0};
}

// Whether both the source and the unit have one of `users` before the node.
static bool always_follows(const Node *node, const NodeList *users)
{
    return vec_any(user, users,
                   user->piece->own_step <= node->piece->own_step &&
                       !pieces_are_swapped(user->piece, node->piece));
}

Meeting meet_swapped_instantiation(Search *search, Worker *worker)
{
    NodeList users = find_nodes(search, worker);
    vec_keep(node, &users,
             node->referrer->is_template && is_instantiated_at_once(node->referrer) &&
                 node->piece != search->own && find_dependent_use(search, node).node.referrer);
    if (users.count == 0) {
        return (Meeting){0};
    }

    load_key_types(search);
    NodeList nodes = nodes_about_any(search->text, &search->typed[0]);
    vec_keep(node, &nodes,
             is_compiled_in_unit(node->referrer) && is_lost_before(search, node) &&
                 has_key_types(search, node->referrer) && always_follows(node, &users));
    NameSet templates = name_set_new(search->text->arena);
    for (size_t index = 0; nodes.count > 0 && index < users.count; index++) {
        add_template(&templates, users.items[index].referrer);
    }
    add_immediate_instantiators(&templates, search->text);
    vec_each (node, &nodes) {
        Meeting meeting = {*node};
        if (find_instantiation(&meeting.offset, node->referrer, &templates)) {
            return meeting;
        }
    }
    return (Meeting){0};
}
