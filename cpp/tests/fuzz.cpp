// Feeds mutated text to the readers. Text must be refused, or read as something that writes back.
//
//   fuzz ROUNDS SEED
#include <cstdio>
#include <random>
#include <string>
#include <vector>

#include "treeavoid/notation/notation.hpp"
#include "treeavoid/notation/paths.hpp"
#include "treeavoid/notation/preorders.hpp"
#include "treeavoid/notation/records.hpp"
#include "treeavoid/notation/terms.hpp"
#include "treeavoid/support/limits.hpp"
#include "treeavoid/tree/space.hpp"

namespace {

using namespace treeavoid;

template <class Read>
bool succeeds(Read read) {
  try {
    read();
    return true;
  } catch (const NotationError&) {
    return false;
  } catch (const LimitError&) {
    return false;
  }
}

/// Returns whether the text was read.
bool read_and_write_back(const std::string& text, unsigned arity, bool pattern) {
  const auto read = pattern ? read_pattern : read_tree;
  Shape shape;
  std::vector<Label> labels;
  const bool was_read = succeeds([&] { shape = read(text, arity); });
  if (!pattern && was_read != succeeds([&] { read_preorder(text, arity, labels); })) {
    throw std::logic_error("only one of the two readers takes it");
  }
  if (!was_read) return false;
  if (!pattern && labels != preorder(shape)) throw std::logic_error("the two readers differ");
  check_shape(shape);
  for (int i = 0; i <= static_cast<int>(shape.arity == 2 ? Notation::dyck : Notation::newick);
       ++i) {
    std::string written;
    try {
      written = (pattern ? write_pattern : write_tree)(shape, static_cast<Notation>(i));
    } catch (const std::invalid_argument&) {
      if (!pattern) throw;
      continue;
    }
    if (std::string buffer;
        !pattern &&
        written != write_preorder(labels, shape.arity, static_cast<Notation>(i), buffer)) {
      throw std::logic_error("the two writers differ");
    }
    if (read(written, shape.arity) != shape) {
      throw std::logic_error("it does not read back from " + written);
    }
  }
  return true;
}

const Signature signatures[] = {
    {{"f", 2, 1}, {"<", 1, 2}, {"_x", 0, 0}, {"x", 0, 1}, {"\xCE\xB5", 3, 1}},
    with_hidden_symbols(
        {{"f", 0, 1, Role::variadic}, {"<", 0, 1, Role::variadic}, {"x", 0, 1}, {"g", 2, 1}}),
    with_hidden_symbols({{"f", 0, 1, Role::variadic}})};

/// The same for terms, and that their mirror images are terms and their codes are trees.
bool term_reads_and_writes_back(const std::string& text, bool pattern, const Signature& signature) {
  const Space space(signature);
  const auto read = [&](const std::string& given) {
    return pattern ? read_term_patterns(given, signature)
                   : std::vector<Symbols>{read_term(given, signature)};
  };
  const PlainTerms plain(signature);
  if (Symbols quick; plain.read(text, quick)) {
    std::string buffer;
    if (quick != read_term(text, signature) ||
        quick != read_term(plain.write(quick, buffer), signature)) {
      throw std::logic_error("the quick reader or writer differs");
    }
  }
  std::vector<Symbols> terms;
  if (!succeeds([&] { terms = read(text); })) return false;
  for (const Symbols& term : terms) {
    check_term(term, signature, pattern);
    space.check(space.mirror(shape_of(term)), pattern);
    if (!space.has_hidden_symbols()) check_shape(code_of(term, signature, pattern));
    for (const bool as_sexpr : {false, true}) {
      std::string written;
      write_term(term, signature, as_sexpr, written);
      if (read(written) != std::vector<Symbols>{term}) {
        throw std::logic_error("it does not read back from " + written);
      }
    }
  }
  return true;
}

bool path_reads_and_writes_back(const std::string& text, Role end) {
  const Signature signature{{"U", 2, 1}, {"FH", 1, 1}, {"D", 0, 1}, {"", 0, 0, end}};
  Symbols path;
  if (!succeeds([&] { path = read_path(text, signature); })) return false;
  check_term(path, signature, false);
  std::string written;
  write_path(path, signature, written);
  if (read_path(written, signature) != path) throw std::logic_error("the path does not read back");
  return true;
}

/// The items of a file that comes in pieces of so many bytes, and then any error.
std::string items(std::string_view text, std::size_t piece, Records::Content content) {
  const auto more = [&] {
    const std::string taken(text.substr(0, piece));
    text.remove_prefix(taken.size());
    return taken;
  };
  Records file(more, content);
  std::string found;
  try {
    while (const auto record = file.next()) {
      found.append(std::to_string(record->line)).append(record->text).append("\n");
      for (const auto& [leaf, species] : file.translation()) found += leaf + species;
    }
  } catch (const NotationError& error) {
    found += error.what();
  }
  return found;
}

/// Each leaf of any phylogeny is a clade of one, and a rooted one is a clade of itself.
void check_clades(std::string_view text) {
  std::optional<Phylogeny> read;
  try {
    read = read_phylogeny(text);
  } catch (const NotationError&) {
    return;
  }
  if (CladeFinder(read_phylogeny("a;")).find(*read).size() != read->leaves() ||
      (CladeFinder(*read).find(*read).size() == 1) != (read->is_rooted || read->leaves() == 1)) {
    throw std::logic_error("the clades are wrong");
  }
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 3) return std::fputs("usage: fuzz ROUNDS SEED\n", stderr), 2;
  std::vector<std::string> corpus{"21543,1011",
                                  "[&U] ((a,'b''c'),(d),e:1);",
                                  "#NEXUS\nbegin trees; translate 1 'a', 2 [x]b; tree t=(1,2);",
                                  "(21543, -01-);",
                                  "(132, (1, 0)); t65 with 7 leaves",
                                  "t_3/4,01 21,1",
                                  "2 1 10 3 4 5 6 7 8 9",
                                  "[[., .], .]",
                                  "[[ , ], ]",
                                  "(L(()L)),2",
                                  "{{___},{{},{}}}",
                                  "0[0(0[0(00)])]",
                                  "{21, 23, 321},01201",
                                  "{1.11, 2}",
                                  "exact {\xCE\xB5}",
                                  "1432,0\xC2\xBD\xE2\x80\x93",
                                  "12,1; 21,0",
                                  "[&R] ((A:0.1,'b''c'[x]:2e-3)90:1,\"d\")r;",
                                  "#NEXUS\nbegin trees;\n[a]tree 'a=' = [&R] (A,B);\nend;",
                                  "2\n[note]\n(O'Neil,\nB);;\n\"(A,B);\",,\n",
                                  "sep=;\n\"21,1\";;\n# note\n[.,.] => 1\n",
                                  "unordered exact [[.,.],.]; ((A,B),C);",
                                  "f(<(x), \xCE\xB5(x, _x, x()))",
                                  "(f ..(< _) ?a); f(X, ..x)",
                                  "(f (< x) (_x))",
                                  "f(f(x, _x), <(<(x)))",
                                  "f(..., g(..., <), ..., ..f(f, ...))",
                                  "(f ... (f) (< x x x) \xE2\x80\xA6)",
                                  "(()(()()))",
                                  "UUDUDD UD",
                                  "UHDFUU",
                                  ""};
  std::mt19937 random(static_cast<unsigned>(std::stoul(arguments[2])));
  const auto below = [&](std::size_t bound) { return random() % bound; };
  std::size_t accepted = 0;
  for (auto rounds = std::stoul(arguments[1]); rounds > 0; --rounds) {
    std::string text = corpus[below(corpus.size())];
    for (auto edits = below(4); edits > 0; --edits) {
      const std::string& other = corpus[below(corpus.size())];
      const std::string part = below(8) == 0 ? std::string(1, static_cast<char>(random()))
                                             : other.substr(below(other.size() + 1), below(6));
      text.replace(below(text.size() + 1), below(3), part);
    }
    const unsigned arities[] = {0, 0, 2, 3, 12};
    try {
      const auto content = static_cast<Records::Content>(below(3));
      if (items(text, 1, content) != items(text, 1000, content)) {
        throw std::logic_error("the items depend on the pieces of the file");
      }
      check_clades(text);
      const bool is_term = term_reads_and_writes_back(text, below(2) == 0, signatures[below(3)]);
      const bool is_path =
          path_reads_and_writes_back(text, below(2) == 0 ? Role::end_at_0 : Role::end_anywhere);
      if (!read_and_write_back(text, arities[below(5)], below(2) == 0) && !is_term && !is_path) {
        continue;
      }
    } catch (const std::exception& error) {
      std::fprintf(stderr, "fuzz: %s: %s\n", text.c_str(), error.what());
      return 1;
    }
    if (++accepted % 16 == 0 && text.size() < 60 && corpus.size() < 2000) corpus.push_back(text);
  }
  std::printf("fuzz: %zu texts were read and written back, and the others refused\n", accepted);
}
