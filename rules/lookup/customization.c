// Customization points: the operators, functions and templates of a program that the standard
// library's templates use. The library's own text is not scanned for references.
#include "rules/lookup/candidates.h"

#define ORDERED_CONTAINERS "set multiset map multimap flat_set flat_map priority_queue "
#define UNORDERED_CONTAINERS "unordered_set unordered_multiset unordered_map unordered_multimap "
#define SORTING                                                                                    \
    "sort stable_sort partial_sort partial_sort_copy nth_element inplace_merge make_heap "         \
    "push_heap pop_heap sort_heap next_permutation prev_permutation "
#define COMPARISON_CONCEPTS                                                                        \
    "equality_comparable equality_comparable_with totally_ordered totally_ordered_with "           \
    "three_way_comparable three_way_comparable_with regular "

static const struct PointUsers {
    const char *points;
    const char *users;
} POINTS[] = {
    {"operator< operator> operator<= operator>= operator<=> less greater",
     ORDERED_CONTAINERS SORTING COMPARISON_CONCEPTS
     "less greater less_equal greater_equal compare_three_way min max minmax clamp min_element "
     "max_element minmax_element lower_bound upper_bound equal_range binary_search merge includes "
     "set_union set_intersection set_difference set_symmetric_difference is_sorted "
     "is_sorted_until is_heap is_heap_until lexicographical_compare "
     "lexicographical_compare_three_way strong_order weak_order partial_order"},
    {"operator== operator!= equal_to", UNORDERED_CONTAINERS COMPARISON_CONCEPTS
     "equal_to not_equal_to equal mismatch find find_end find_first_of adjacent_find count "
     "contains search search_n remove remove_copy replace replace_copy unique unique_copy erase "
     "is_permutation starts_with ends_with"},
    {"operator+ operator- operator* operator/ operator% operator& operator| operator^ operator~ "
     "operator! operator&& operator|| operator++ operator-- operator+= operator-=",
     "accumulate reduce transform_reduce inner_product partial_sum inclusive_scan exclusive_scan "
     "adjacent_difference iota plus minus multiplies divides modulus negate bit_and bit_or "
     "bit_xor bit_not logical_and logical_or logical_not valarray advance next prev distance"},
    {"operator<< operator>>", "ostream_iterator istream_iterator istream_view"},
    {"swap iter_swap iter_move",
     SORTING "swap iter_swap swap_ranges reverse rotate shuffle partition stable_partition "
             "is_swappable is_swappable_v is_nothrow_swappable is_nothrow_swappable_v swappable"},
    {"begin end rbegin rend size", "ranges views range"},
    {"hash", UNORDERED_CONTAINERS "hash"},
    {"default_delete", "unique_ptr make_unique"},
    {"tuple_size tuple_element get",
     "tuple_size_v tuple_element_t apply make_from_tuple tuple_cat"},
    {"formatter", "format format_to format_to_n formatted_size make_format_args formattable "
                  "print println"},
    {"is_error_code_enum is_error_condition_enum make_error_code make_error_condition",
     "error_code error_condition system_error"},
    {"numeric_limits", "duration uniform_int_distribution uniform_real_distribution"},
    {"coroutine_traits", ""},
};

const char *customization_users(const Declaration *declaration)
{
    // The library calls std::get by that name. Only a structured binding finds another.
    const Symbol *name = declaration->name;
    if (symbol_is(name, "get") && !declaration->is_specialization &&
        !scope_is_library(declaration->space)) {
        return "";
    }
    const struct PointUsers *row =
        vec_find(each, ITEMS_OF(POINTS), symbol_is_one_of(name, each->points));
    return row ? row->users : NULL;
}
