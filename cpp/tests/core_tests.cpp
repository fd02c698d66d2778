// Drives every part of the core, for the sanitizers. The tests against brute force are in Python.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <set>
#include <string>

#include "../src/series/convolution.hpp"
#include "check.hpp"
#include "treeavoid/automaton/terms.hpp"
#include "treeavoid/listing/algorithm_h.hpp"
#include "treeavoid/listing/term_listing.hpp"
#include "treeavoid/match_report.hpp"
#include "treeavoid/notation/terms.hpp"
#include "treeavoid/rewrite/decision.hpp"
#include "treeavoid/series/cluster_system.hpp"
#include "treeavoid/series/fingerprints.hpp"
#include "treeavoid/series/sampler.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"
#include "treeavoid/support/vectors.hpp"
#include "treeavoid/tree_class.hpp"
#include "treeavoid/words/windows.hpp"
#include "treeavoid/words/words.hpp"

namespace treeavoid {

struct SamplerProbe {
  /// Takes a thousandth off the weights of one size.
  static void shrink(Sampler& sampler, std::size_t size) {
    for (int unknown = 0; unknown < static_cast<int>(sampler.system_.size()); ++unknown) {
      std::uint32_t& mantissa = sampler.weights_[sampler.index({unknown, size})].mantissa;
      mantissa -= mantissa >> 10;
    }
  }

  /// How many of 4,000 tosses come up, each with the chance numerator / 2^bits.
  static int tosses(Sampler& sampler, std::uint64_t numerator, std::int32_t bits) {
    int count = 0;
    for (int i = 0; i < 4000; ++i) count += sampler.chance(numerator, bits);
    return count;
  }
};

}  // namespace treeavoid

namespace {

using namespace treeavoid;

template <class Error, class Action>
bool throws(Action action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}

Residue count(const TreeClass& trees, std::size_t n) {
  const System system = counting_system(*trees.automaton());
  const int total[] = {static_cast<int>(system.size()) - 1};
  return coefficients(system, total, n, n + 1, primes(3))[0];
}

std::string text(Listing& listing) {
  std::string all, lines;
  while (listing.lines(1000, {}, lines) > 0) all += lines;
  return all;
}

/// In buffers of exactly the size asked for, so that a write past the end is seen.
std::multiset<std::string> rows(Listing& listing, std::size_t bytes, unsigned width,
                                std::size_t most) {
  std::multiset<std::string> all;
  std::vector<char> buffer(most * bytes);
  while (const std::size_t got = listing.rows(most, width, buffer.data())) {
    for (std::size_t i = 0; i < got; ++i) all.emplace(buffer.data() + i * bytes, bytes);
  }
  return all;
}

Shape random_pattern(std::mt19937& random, unsigned arity) {
  const std::uint32_t seed[] = {static_cast<std::uint32_t>(random())};
  Shape shape = Sampler(*TreeClass({}, arity).automaton(), 2 + random() % 4, seed).draw();
  for (Node& node : std::span(shape.nodes).subspan(1)) {
    node = is_vertex(node)      ? static_cast<Node>(random() % 3)
           : random() % 12 == 0 ? Node::leaf
                                : node;
  }
  return shape;
}

void listings_agree() {
  std::mt19937 random(1);
  for (unsigned round = 0; round < 200; ++round) {
    const unsigned arity = round % 4 == 0 ? 3 : 2, width = 1u << random() % 4;
    const TreeClass trees({random_pattern(random, arity), random_pattern(random, arity)}, arity);
    const std::size_t n = 1 + random() % (arity == 2 ? 9 : 5), bytes = n * (arity - 1) * width;
    const auto lex = rows(*trees.listing(n, Order::lex), bytes, width, 1 + random() % 40);
    check(lex.size() == count(trees, n));
    if (!lex.empty()) check(trees.contains(Sampler(*trees.automaton(), n, {}, 6).draw()));
    if (!trees.slides_suffice()) continue;
    check(lex == rows(*trees.listing(n, Order::slides), bytes, width, 1 + random() % 40));
    check(text(*trees.listing(n, Order::slides)) == text(*trees.listing(n, Order::slides, true)));
  }
}

SharedSet random_set(std::mt19937& random, unsigned arity, int depth) {
  if (depth > 0) {
    const auto how = static_cast<Combination>(random() % 4);
    const SharedSet first = random_set(random, arity, depth - 1);
    return combined(how, first, random_set(random, arity, depth - 1));
  }
  if (random() % 4 == 0) return with_height(1 + random() % 5, arity);
  std::vector<Shape> patterns(1 + random() % 3);
  for (Shape& pattern : patterns) pattern = random_pattern(random, arity);
  return with_copies(patterns, arity, random() % 3 / 2);
}

/// Testing every tree, the automaton up to a size and the whole automaton give one listing.
void automata_agree() {
  std::mt19937 random(2);
  for (int round = 0; round < 150; ++round) {
    const unsigned arity = round % 4 == 0 ? 3 : 2;
    const auto n = static_cast<Label>(random() % (arity == 2 ? 9 : 5));
    const SharedSet set = random_set(random, arity, arity == 2 ? round % 2 : 0);
    const auto by_tables = [&](SharedAutomaton automaton) {
      check_automaton(*automaton);
      return text(*make_listing(LexWalk(automaton, n * (arity - 1)), arity));
    };
    const std::string tested = text(*TreeClass(set).listing(n, Order::lex, true));
    Effort effort;
    const auto sized = shared(explore_to(*set->machine(), n, effort));
    check(tested == by_tables(sized) && tested == by_tables(set->automaton()));
    const auto low = combined(Combination::both, set, with_height(n, arity))->automaton();
    check(smallest_size(*sized) > n || smallest_tree(*sized) == smallest_tree(*low));
    check(*complement(complement(set))->automaton() == *set->automaton());
  }
  const auto trees = with_copies(read_patterns("{12}", 3), 3, 1)->automaton();
  check(mirror_automaton(mirror_automaton(*trees)) == *trees && mirror_automaton(*trees) != *trees);
}

void long_walks() {
  for (const char* patterns : {"", "2143,110; 15234,1010", "12345,0101"}) {
    const TreeClass trees(read_patterns(patterns), 2);
    for (const std::size_t n : {0u, 1u, 14u, 17u, 120u}) {
      const auto listing = trees.listing(n);
      std::size_t total = 0;
      std::string lines;
      while (const auto more =
                 listing->lines(std::min<std::size_t>(100'000 - total, 777), {}, lines))
        total += more;
      check(total == (n > 14 ? 100'000 : std::min<Residue>(100'000, count(trees, n))));
    }
  }
}

void convolutions_are_bounded_closely() {
  std::mt19937 random(4);
  Convolver convolver;
  for (const std::size_t length : {64u, 1u << 16}) {
    std::vector<double> x(length / 2), y(length), bounds(length / 2);
    for (auto* values : {&x, &y}) {
      for (double& value : *values) value = static_cast<double>(random() % (1 << 18));
    }
    convolver.add_bound(x, y, length, length / 2, bounds);
    for (std::size_t k = 0; k < bounds.size(); k += 1 + bounds.size() / 50) {
      double exact = 0;  // it stays below 2^53
      for (std::size_t i = 0; i < x.size(); ++i) exact += x[i] * y[length / 2 + k - i];
      check(exact * (1 + 0x1p-39) < bounds[k] && bounds[k] < exact * (1 + 0x1p-36));
    }
  }
}

/// On this the uniformity of the samples rests.
void quick_weights_bound_their_products() {
  std::mt19937 random(5);
  for (int round = 0; round < 24; ++round) {
    const std::size_t terms = 300 + random() % 400;
    const System system =
        counting_system(*random_set(random, round % 4 == 0 ? 3 : 2, 0)->automaton());
    const auto weights = quick_weights(system, terms);
    if (!weights || system.size() > 150) continue;
    const auto at = [&](int u, std::size_t n) {
      return (*weights)[static_cast<std::size_t>(u + 1) * terms + n];
    };
    for (int u = 0; u < static_cast<int>(system.size()); ++u) {
      for (std::size_t n = 0; n < terms; n += 1 + random() % 16) {
        const Weight own = at(u, n);
        if (own.mantissa == 0) continue;
        Wide units = 0;
        for (const Term& term : system[static_cast<std::size_t>(u)]) {
          for (std::size_t i = 0; i + term.shift <= n; ++i) {
            const Weight a = at(term.a, i), b = at(term.b, n - term.shift - i);
            if (a.mantissa == 0 || b.mantissa == 0) continue;
            const int bits = own.exponent - spare_bits - a.exponent - b.exponent;
            check(bits > 0);
            units += (Wide{a.mantissa} * b.mantissa >> std::min(bits, 64)) + 1;
          }
        }
        check(units <= Wide{own.mantissa} << spare_bits);
      }
    }
  }
}

void a_small_weight_is_an_error() {
  const auto automaton = TreeClass(read_patterns("21543,1011"), 2).automaton();
  for (const std::size_t size : {1u, 7u, 150u, 599u, 600u}) {
    Sampler sampler(*automaton, 600, {}, 32, 0);
    SamplerProbe::shrink(sampler, size);
    check(throws<std::logic_error>([&] {
      for (int tree = 0; tree < 200; ++tree) sampler.draw();
    }));
  }
}

/// The first look of a Watch comes within the first tree.
void a_stopped_sampler_gives_the_same_trees() {
  struct Stop {};
  for (const char* patterns : {"", "123,11"}) {
    const auto automaton = TreeClass(read_patterns(patterns), 2).automaton();
    Sampler stopped(*automaton, 25'000, {}), plain = stopped;
    check(throws<Stop>([&] {
      const Watch watch([] { throw Stop{}; });
      stopped.draw();
    }));
    check(stopped.draw() == plain.draw());
  }
}

/// Each round uses the set before it twice, and the last is 20,000 sets deep.
void deep_and_shared_combinations() {
  const SharedSet low = with_height(3, 2), high = complement(low);
  SharedSet set = with_copies(read_patterns("123,11"), 2, 0);
  const Automaton expected = *set->automaton();
  for (int round = 0; round < 10'000; ++round) {
    set = combined(Combination::exactly_one, combined(Combination::both, set, low),
                   combined(Combination::both, set, high));
  }
  check(set->contains(read_tree("213")) && !set->within(3)->contains(read_tree("123")));
  check(*set->automaton() == expected);
}

void threads_share_a_tester() {
  const auto patterns = read_patterns("21543,1011");
  const Tester tester(with_copies(patterns, 2, 0));
  std::vector<std::size_t> members(8);
  parallel_for(members.size(), 4, [&](std::size_t i) {
    for (LexWalk all(with_copies({}, 2, 0)->automaton(), 8); all.next();) {
      members[i] += tester.contains(all.preorder());
    }
  });
  check(std::ranges::count(members, 1147u) == 8);
  const MatchReport::Named named[] = {{"p", read_pattern("12,1")}};
  MatchReport report(named, 2, with_height(2, 2), MatchReport::Form::sentences);
  report.add("1 2 3");
  check(report.text == "not in the class; contains p at 1 2\n");
}

void threads_share_a_class() {
  const TreeClass trees(read_patterns("21543,1011; 1432,021"), 2);
  std::vector<std::string> texts(8);
  parallel_for(texts.size(), 4, [&](std::size_t i) {
    texts[i] = text(*trees.listing(8)) + std::to_string(count(trees, 100));
  });
  check(std::ranges::count(texts, texts[0]) == 8);
}

void a_watch_stops_all_threads() {
  struct Stop {};
  const Watch watch([] { throw Stop{}; });
  check(throws<Stop>([] { count(TreeClass({}, 2), 1'000'000); }));
  check(throws<LimitError>([] {
    parallel_for(100, 4, [](std::size_t i) { require(Limit::patterns, i == 50 ? 1e9 : 0, "it"); });
  }));
}

void series_of_many_patterns() {
  std::vector<std::vector<Shape>> sets;
  for (const char* pattern : {"132,00", "132,11", "213,11", "123,11"}) {
    sets.push_back(read_patterns(pattern));
  }
  const auto found = fingerprints(sets, 2, false, 5, 4);
  check(found.first_equal == std::vector<std::uint32_t>{0, 0, 2, 3});
  check(found.series == std::vector<Residue>{1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 1, 1, 2, 4, 9});
  check(fingerprints(sets, 2, true, 5, 4).series[1] == 1);
}

void word_methods_agree() {
  using enum WordCounter::Method;
  for (const WordFamily& family :
       {WordFamily{{}, 0}, {{4, 3, 3, 2, 1, 1}, 0}, {std::vector(9, 2u), 9}}) {
    for (const bool polynomials : {false, true}) {
      check(WordCounter(family, 3, polynomials, recurrence).residues(primes(3)) ==
            WordCounter(family, 3, polynomials, power_sums).residues(primes(3)));
    }
  }
}

void windows_agree_with_recurrences() {
  // After no letter, after any letter, and after a rise. An occurrence is a second rise.
  const Window::Step fall{1, {}, 0};
  const std::vector<Window> windows = {
      {0, {fall}}, {1, {fall, fall, {2, {}, 0}}}, {1, {fall, fall, {2, {}, 1}}}};
  for (const auto& letters : {std::vector<std::uint32_t>{4, 3, 3, 2, 1, 1}, std::vector(9, 2u)}) {
    const WordCounter rising({letters, letters.size()}, 3, false, WordCounter::Method::recurrence);
    const auto avoiding = WindowCounter(windows, letters, false, false).residues(primes(2));
    check(avoiding == rising.residues(primes(2)));
    check(WindowCounter(windows, letters, false, true).residues(primes(2))[0] == avoiding[0]);
  }
}

/// A class of terms lists what its codes do, and every way to test a term agrees with that.
void classes_of_terms() {
  const Signature signature = {{"if", 3, 1}, {"a", 2, 1}, {"g", 1, 2}, {"x", 0, 0}, {"y", 0, 1}};
  const TreeClass all({}, signature);
  const TreeClass terms(read_patterns("g(..y); if(x, _, ..a(_, y))", signature), signature);
  const Tester tester(terms.set());
  const std::size_t n = 4, width = terms.row_length(n);
  const auto listed = rows(*terms.listing(n), width, 1, 37);
  check(listed == rows(*term_listing(encoded(*terms.automaton()), n), width, 1, 1000));
  check(decoded(encoded(*terms.automaton()), signature) == *terms.automaton());
  std::size_t members = 0;
  for (const auto& row : rows(*all.listing(n), width, 1, 100)) {
    members += tester.contains_term(Symbols(row.begin(), row.end()));
  }
  check(members == listed.size() && members > 900);
  check(terms.contains(Sampler(*terms.automaton(), 200, {}).draw()));
  check(terms.smallest() == shape_of(read_term("x", signature)));
  const Automaton every_tree{.missing = {0},
                             .left = {0},
                             .right = {0},
                             .lefts = 1,
                             .rights = 1,
                             .table = {0},
                             .marks = {},
                             .accepting = {1},
                             .signature = {}};
  check(every_tree == *TreeClass({}, 2).automaton());
  try {
    SlideWalk(nullptr, 3);
    check(false);
  } catch (const std::invalid_argument&) {
  }
}

/// Rows are members, as many as are counted, with either kind of code and from any first term.
void terms_agree() {
  const Signature signature = {{"if", 3, 1}, {"a", 2, 1}, {"g", 1, 2}, {"x", 0, 0}, {"y", 0, 1}};
  for (const char* patterns : {"a(a(_, _), _)", "g(..y); if(x, _, ..a(_, y))"}) {
    std::vector<Shape> codes;
    for (const Symbols& pattern : read_term_patterns(patterns, signature)) {
      codes.push_back(code_of(pattern, signature, true));
    }
    const SharedSet set =
        combined(Combination::both, term_codes(signature), with_copies(codes, 2, 0));
    Automaton automaton = *set->automaton();
    automaton.signature = signature;
    const System system = counting_system(automaton);
    const int total[] = {static_cast<int>(system.size()) - 1};
    for (const std::size_t n : {0u, 1u, 5u}) {
      const std::size_t width = term_width(signature, n);
      const auto all = rows(*term_listing(automaton, n), width, 1, 37);
      check(all.size() == coefficients(system, total, n, n + 1, primes(1))[0]);
      allow_vectors(false);
      check(all == rows(*term_listing(automaton, n), width, 1, 1000));
      allow_vectors(true);
    }
    for (const std::size_t n : {3u, 12u, 30u, 200u}) {
      Symbols first;
      for (const Node node : Sampler(automaton, n, {}).draw().nodes) {
        first.push_back(static_cast<std::uint8_t>(node));
      }
      check(set->contains(code_of(first, signature, false)));
      const auto listing = term_listing(automaton, n, first);
      std::string lines, expected;
      write_term(first, signature, false, expected);
      check(listing->lines(50, {}, lines) > 0 && lines.starts_with(expected));
      for (const unsigned width : {1u, 2u, 1u, 8u, 1u}) {
        std::vector<char> buffer(300 * term_width(signature, n) * width);
        listing->rows(300, width, buffer.data());
        listing->jump(1000);
      }
    }
  }
  const TermFold any{[](std::size_t, std::span<const State>) { return State{0}; },
                     [](State) { return true; }};
  check(term_fold_automaton(any, signature).states() ==
        term_codes(signature)->automaton()->states());
}

void unordered_patterns_and_the_yule_model() {
  const TreeClass trees(read_patterns("unordered 21435,1011; ((A,B),(C,D));"), 2);
  check(text(*trees.listing(8, Order::lex)) == text(*trees.listing(8, Order::lex, true)));
  const System system = counting_system(*TreeClass({}, 2).automaton());
  check(solve(system, 6, Modulus{primes(1)[0]}, {}, Model::yule).back() == 120);
  check(trees.contains(Sampler(*trees.automaton(), 40, {}, 32, 20'000, Model::yule).draw()));
}

void slides_from_any_tree() {
  const Shape start = read_pattern("t9 with 5 leaves");
  const auto visited = algorithm_s([](const Shape&) { return true; }, start);
  check(visited.size() <= 14 && visited[0] == preorder(start));
  check(slid(read_tree("123"), {3, 2}) == read_tree("312"));
  check(throws<std::invalid_argument>([&] { slid(start, {4, 4}); }));
}

/// A sampler needs this about once in 2^26 choices, so no test of whole trees reaches it.
void a_part_of_a_unit_has_its_exact_chance() {
  Sampler sampler(*TreeClass({}, 2).automaton(), 5, {});
  const auto is_near = [](int count, int mean) { return std::abs(count - mean) < 150; };
  check(SamplerProbe::tosses(sampler, 0, 30) == 0);
  check(is_near(SamplerProbe::tosses(sampler, 3, 2), 3000));
  check(is_near(SamplerProbe::tosses(sampler, std::uint64_t{1} << 62, 64), 1000));
  check(is_near(SamplerProbe::tosses(sampler, std::uint64_t{1} << 63, 66), 500));
  check(SamplerProbe::tosses(sampler, ~std::uint64_t{0}, 200) == 0);
}

/// Only programs in C++ call these.
void entry_points_that_python_does_not_use() {
  const auto patterns = read_patterns("132,10");
  const Containment containment(patterns, 2);
  check(algorithm_s(containment, 6).size() == count(TreeClass(patterns, 2), 6));

  const Fold odd_size{[](std::span<const State> below) { return (below[0] + below[1] + 1) % 2; },
                      [](State state) { return state == 1; }};
  const SharedSet odd = accepted_by(fold_automaton(odd_size, 2));
  check(odd->contains(read_tree("132")) && !odd->contains(read_tree("12")));

  const Signature signature{{"g", 1, 1}, {"x", 0, 0}};
  const auto code = [&](const char* term) {
    return code_of(read_term(term, signature), signature, false);
  };
  const SharedSet low = term_codes(signature, 1);
  check(low->contains(code("g(x)")) && !low->contains(code("g(g(x))")));
  check(!low->contains(read_tree("1")));
}

void replacements() {
  const Shape p = read_tree("132"), q = read_tree("213");
  check(one_rule_permutations(p, q, 8) ==
        std::vector<std::vector<int>>{{2, 0, 1, 3}, {2, 0, 3, 1}});
  const Rule rule{p, q, agreeing_permutations(p, q).at(0), true};
  check(carries(rule, p, q, 8));
  check(decide(rule, p, q, 1000).verdict == Decision::proved);
  check(decide(rule, q, p, 1000).verdict == Decision::refuted);
  const Rule smaller{read_tree("2134"), read_tree("3124"), {3, 4, 0, 1, 2}, true};
  check(
      decide(smaller, read_pattern("31245,0111"), read_pattern("31245,1101"), 1'000'000).verdict ==
      Decision::proved);
  const Shape tree = Sampler(*TreeClass({}, 2).automaton(), 500, {}).draw();
  check(replace(replace(tree, rule, true), rule, false) == tree);
}

}  // namespace

int main() {
  const std::vector<void (*)()> tests = {threads_share_a_tester,
                                         threads_share_a_class,
                                         a_watch_stops_all_threads,
                                         series_of_many_patterns,
                                         word_methods_agree,
                                         windows_agree_with_recurrences,
                                         listings_agree,
                                         automata_agree,
                                         long_walks,
                                         convolutions_are_bounded_closely,
                                         quick_weights_bound_their_products,
                                         a_small_weight_is_an_error,
                                         a_stopped_sampler_gives_the_same_trees,
                                         deep_and_shared_combinations,
                                         slides_from_any_tree,
                                         terms_agree,
                                         classes_of_terms,
                                         unordered_patterns_and_the_yule_model,
                                         a_part_of_a_unit_has_its_exact_chance,
                                         entry_points_that_python_does_not_use,
                                         replacements};
  for (const auto test : tests) test();
  std::printf("core: %zu passed, 0 failed\n", tests.size());
}
