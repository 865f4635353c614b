// The last lines of a text report.
#include "cli/reports/report.h"

// The rule that keeps the most includes, of those not yet taken; RULE_COUNT when there is none.
static RuleId take_commonest(size_t *counts)
{
    size_t best = 0;
    for (size_t rule = 1; rule < RULE_COUNT; rule++) {
        if (counts[rule] > counts[best]) {
            best = rule;
        }
    }
    bool found = counts[best] > 0;
    counts[best] = 0;
    return found ? (RuleId)best : RULE_COUNT;
}

// Includes that the run was never asked about are left out. Returns how many others there are.
static size_t print_kept(const Terminal *terminal, const Totals *totals)
{
    Totals left = *totals;
    left.kept -= left.kept_by_rule[RULE_IN_HEADER] + left.kept_by_rule[RULE_NOT_IN_DATABASE];
    left.kept_by_rule[RULE_IN_HEADER] = left.kept_by_rule[RULE_NOT_IN_DATABASE] = 0;
    if (left.kept > 0) {
        terminal_format(terminal, STYLE_PLAIN, "Kept %zu include%s:\n", left.kept,
                        plural(left.kept));
    }
    for (RuleId rule = take_commonest(left.kept_by_rule); rule != RULE_COUNT;
         rule = take_commonest(left.kept_by_rule)) {
        terminal_format(terminal, STYLE_PLAIN, "%7zu  %-23s %s\n", totals->kept_by_rule[rule],
                        rule_of(rule)->id, rule_of(rule)->summary);
    }
    return left.kept;
}

static void explain_standstill(const Terminal *terminal, const Totals *totals, SummaryFacts facts)
{
    Totals left = *totals;
    for (size_t rule = 0; rule < RULE_COUNT; rule++) {
        if (rule_of((RuleId)rule)->obstacle == OBSTACLE_NONE) {
            left.kept_by_rule[rule] = 0;
        }
    }
    RuleId rule = take_commonest(left.kept_by_rule);
    if (totals->files == 0) {
        terminal_format(terminal, STYLE_PLAIN,
                        "No C or C++ file was found. Ignored files, submodules and build folders "
                        "count only when named.\n");
    } else if (facts.reverses) {
        terminal_format(terminal, STYLE_PLAIN,
                        "No import that a known source reaches is left to turn back.\n");
    } else if (rule == RULE_COUNT) {
        terminal_format(terminal, STYLE_PLAIN,
                        "No source has an include left that could become an import.\n");
    } else {
        terminal_format(terminal, STYLE_PLAIN, "The main reason is %s. %s\n", rule_of(rule)->id,
                        rule_of(rule)->remedy);
    }
    if (rule == RULE_UNRESOLVED_HEADER && !facts.has_database) {
        terminal_format(terminal, STYLE_PLAIN,
                        "No compilation database was found. CMake writes one with "
                        "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON.\n");
    }
}

// An exact count takes several analyses, which are left to the plan.
static void offer_options(const Terminal *terminal, const FindingList *findings, SummaryFacts facts)
{
    size_t resolvable = 0;
    size_t repairable = 0;
    size_t contagious = 0;
    size_t third_party = 0;
    vec_each (finding, findings) {
        repairable += finding->is_repairable && !facts.repairs;
        resolvable += finding->is_resolvable && !facts.resolution;
        contagious += finding->is_contagion;
        third_party += finding->is_third_party;
    }
    if (resolvable > 0) {
        terminal_format(terminal, STYLE_PLAIN,
                        "--resolve would free up to %zu of them, which the scan only doubts.\n",
                        resolvable);
    }
    if (third_party > 0) {
        terminal_format(terminal, STYLE_PLAIN,
                        "--third-party would free up to %zu of them, which name other libraries' "
                        "C++ headers.\n",
                        third_party);
    }
    if (repairable > 0) {
        terminal_format(
            terminal, STYLE_PLAIN,
            "--repair would free about %zu of them, whose headers lack an include or a guard.\n",
            repairable);
    }
    if (contagious > 0) {
        terminal_format(
            terminal, STYLE_PLAIN,
            "--per-source would free about %zu of them, which stay for another source's sake.\n",
            contagious);
    }
    if (repairable + contagious > 0) {
        terminal_format(terminal, STYLE_PLAIN, "To count exactly: humigrate plan\n");
    }
}

static void offer_verify(const Terminal *terminal, const Totals *totals)
{
    size_t doubted = 0;
    for (size_t rule = 0; rule < RULE_COUNT; rule++) {
        doubted += rule_of((RuleId)rule)->appeal != APPEAL_NONE ? totals->kept_by_rule[rule] : 0;
    }
    if (totals->converted + doubted > 0) {
        terminal_format(terminal, STYLE_PLAIN,
                        "No compiler has checked this. --verify compares the programs");
        if (doubted > 0) {
            terminal_format(terminal, STYLE_PLAIN, ", and may free up to %zu include%s", doubted,
                            plural(doubted));
        }
        terminal_format(terminal, STYLE_PLAIN, ".\n");
    }
}

static void print_resolution(const Terminal *terminal, SummaryFacts facts)
{
    const Resolution *resolution = facts.resolution;
    if (resolution && resolution->parses > 0) {
        terminal_format(terminal, STYLE_PLAIN, "Asked Clang about %zu doubt%s, in %zu parses.\n",
                        resolution->doubts, plural(resolution->doubts), resolution->parses);
    }
    if (resolution && resolution->failure) {
        terminal_format(terminal, STYLE_WARNING,
                        "Some doubts are left, because libclang fails on %s\n",
                        resolution->failure);
    }
    if (facts.changes_lock && facts.was_written && facts.commits == 0) {
        terminal_format(terminal, STYLE_PLAIN,
                        "Wrote " LOCK_NAME "; commit it with the imports.\n");
    } else if (facts.changes_lock && !facts.was_written) {
        terminal_format(terminal, STYLE_PLAIN,
                        "Only a run that writes files records this in " LOCK_NAME ".\n");
    }
}

void report_summary(const Terminal *terminal, const Outcome *outcome, SummaryFacts facts)
{
    const Totals *totals = &outcome->totals;
    size_t changed = outcome->changes.count;
    if (changed > 0) {
        terminal_format(terminal, STYLE_GOOD, "%s %zu %s%s, and %s %zu of %zu file%s.\n",
                        facts.was_written ? "Converted" : "Would convert", totals->converted,
                        facts.reverses ? "import" : "include", plural(totals->converted),
                        facts.was_written ? "changed" : "change", changed, totals->files,
                        plural(totals->files));
    } else {
        terminal_format(terminal, STYLE_BOLD, "Nothing to convert in %zu file%s.\n", totals->files,
                        plural(totals->files));
    }
    if (totals->repairs > 0) {
        terminal_format(
            terminal, STYLE_PLAIN, "%s %zu repair%s in %u header%s, to free %zu include%s%s.\n",
            facts.was_written ? "Made" : "Would make", totals->repairs, plural(totals->repairs),
            outcome->repairs.count, plural(outcome->repairs.count), facts.freed,
            plural(facts.freed),
            facts.freed > totals->converted && totals->kept_by_rule[RULE_LANGUAGE_MODE] > 0
                ? " under C++20"
                : "");
    }
    if (facts.commits > 0) {
        terminal_format(terminal, STYLE_PLAIN, "Made %zu commit%s.\n", facts.commits,
                        plural(facts.commits));
    }
    print_resolution(terminal, facts);
    size_t kept = print_kept(terminal, totals);
    if (kept > 0) {
        offer_options(terminal, &outcome->findings, facts);
    }
    if (totals->errors + totals->warnings > 0) {
        terminal_format(terminal, totals->errors > 0 ? STYLE_ERROR : STYLE_WARNING,
                        "%zu error%s, %zu warning%s.\n", totals->errors, plural(totals->errors),
                        totals->warnings, plural(totals->warnings));
    }

    if (!facts.was_verified && !facts.reverses) {
        offer_verify(terminal, totals);
    }
    if (changed == 0) {
        explain_standstill(terminal, totals, facts);
    } else if (!facts.was_written) {
        terminal_format(terminal, STYLE_PLAIN, "To apply: %s\n", facts.apply_command);
    } else if (facts.build_command) {
        terminal_format(terminal, STYLE_PLAIN, "To build: %s\n", facts.build_command);
        terminal_format(terminal, STYLE_PLAIN, "In your editor: %s\n", facts.editor_setting);
    }
    if (kept > 0) {
        terminal_format(terminal, STYLE_PLAIN,
                        "To see why an include stays: humigrate explain FILE[:LINE]\n");
    }
}

const char *spell_amount(Arena *arena, size_t amount)
{
    enum { THOUSAND = 1000, MILLION = THOUSAND * THOUSAND };
    if (amount >= MILLION) {
        return string_format(arena, "%.1fM", (double)amount / (double)MILLION);
    }
    return amount >= THOUSAND ? string_format(arena, "%zuk", amount / THOUSAND)
                              : string_format(arena, "%zu", amount);
}
