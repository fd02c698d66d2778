#include "treeavoid/notation/terms.hpp"

#include <algorithm>
#include <cstring>
#include <optional>
#include <set>
#include <utility>

#include "scanner.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/invariant.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

constexpr std::string_view ellipsis = "\xE2\x80\xA6";  // which editors put for three dots

/// ?x, _x, and a capital with perhaps some digits. Other unknown names are likely mistyped.
bool looks_like_variable(std::string_view name) {
  const bool capital = name[0] >= 'A' && name[0] <= 'Z';
  return is_one_of(name[0], "?_") ||
         (capital && name.find_first_not_of("0123456789", 1) == name.npos);
}

class TermReader {
 public:
  TermReader(std::string_view text, std::size_t start, std::size_t end, const Signature& signature,
             bool pattern)
      : text_(text), in_(text, start, end), signature_(signature), pattern_(pattern) {}

  Symbols read() {
    as_sexpr_ = in_.peek() == '(';
    if (starts_plane_tree()) read_plane_tree();
    while (term_.empty() || !open_.empty()) {
      if (!read_run()) read_head();
      while (!open_.empty() && closes()) {
      }
    }
    if (!in_.done()) in_.unexpected();
    if (unknown_) refuse_unknown(unknown_->first, unknown_->second);
    return std::move(term_);
  }

 private:
  struct Open {
    std::size_t position, arguments;
    std::uint8_t symbol;
    std::optional<std::size_t> run{};  // if its arity is fixed: the place in term_ of its '...'
  };

  bool is_variadic(std::uint8_t symbol) const {
    return symbol != blank_mark && signature_[symbol].role == Role::variadic;
  }

  bool has_name(std::string_view name) const {
    return std::ranges::find(signature_, name, &Symbol::name) != signature_.end();
  }

  void count_symbol(std::uint8_t symbol) {
    poll(32);
    if (symbol != blank_mark && (symbols_ += pattern_ || signature_[symbol].arity > 0) > 0) {
      require(pattern_ ? Limit::pattern_size : Limit::tree_size, static_cast<double>(symbols_),
              pattern_ ? "the pattern" : "the term");
    }
  }

  /// An S-expression has a name after its first parenthesis.
  bool starts_plane_tree() const {
    Scanner ahead = in_;
    return has_plane_trees(signature_) && ahead.take('(') && is_one_of(ahead.peek(), "()");
  }

  void read_plane_tree() {
    std::size_t depth = 0;
    do {
      if (in_.take('(')) {
        if (depth++ > 0) term_.push_back(signature_[0].link);
        term_.push_back(0);
        count_symbol(0);
      } else {
        in_.expect(')');
        term_.push_back(visible_symbols(signature_));
        --depth;
      }
    } while (depth > 0);
  }

  /// Reads a '...' if one is next. It could also be '..' before a name that starts with a dot.
  bool read_run() {
    Scanner ahead = in_;
    const bool has_dots = ahead.take("...") || (ahead.take(ellipsis) && !has_name(ellipsis));
    if (!has_dots || !(ahead.done() || is_one_of(ahead.adjacent(), " ,)"))) return false;
    const bool is_in_list = !open_.empty() && is_variadic(open_.back().symbol);
    if (!is_in_list && has_name(".")) return false;
    if (!pattern_) in_.fail("'...' belongs in a pattern, not a term");
    if (open_.empty()) in_.fail("'...' stands for some arguments of a symbol, as in f(..., x)");
    Open& parent = open_.back();
    if (is_in_list) {
      if (term_.back() != run_mark) term_.push_back(run_mark);
    } else if (parent.run.value_or(term_.size()) == term_.size()) {
      parent.run = term_.size();
    } else {
      in_.fail(Scanner::printed(signature_[parent.symbol].name) +
               " has a fixed number of arguments, and so takes one '...'; write a pattern for each "
               "place");
    }
    in_ = ahead;
    expects_comma_ = true;
    return true;
  }

  std::string_view read_name() {
    const auto ends_name = [](char c) { return c == '\0' || is_one_of(c, " (),;"); };
    if (ends_name(in_.peek())) in_.fail("expected a symbol, but found " + in_.describe());
    const std::size_t start = in_.position();
    do in_.next();
    while (!ends_name(in_.adjacent()));
    std::size_t end = start + 1;
    while (end < in_.position() && Scanner::blank_length(text_.substr(end)) == 0) ++end;
    return text_.substr(start, end - start);
  }

  std::uint8_t number_of(std::string_view name, std::size_t position, bool has_arguments) {
    const auto found = std::ranges::find(signature_, name, &Symbol::name);
    if (found != signature_.end()) return static_cast<std::uint8_t>(found - signature_.begin());
    const std::string shown = Scanner::printed(name.substr(0, 60));
    if (name == "_" && !pattern_) in_.fail_at(position, "a blank belongs in a pattern, not a term");
    if (pattern_ && signature_.back().is_hidden() && is_one_of(name.back(), "*+")) {
      in_.fail_at(position, "a pattern has no " + shown + "; any run of arguments is '...'");
    }
    if (pattern_ && !has_arguments) {
      if (name != "_" && !variables_.insert(name).second) {
        in_.fail_at(position, shown +
                                  " is no symbol, and as a variable it is repeated; that two "
                                  "subterms are equal is not a regular condition");
      }
      if (!looks_like_variable(name) && !unknown_) unknown_ = {position, shown};
      return blank_mark;
    }
    refuse_unknown(position, shown);
  }

  [[noreturn]] void refuse_unknown(std::size_t position, const std::string& name) const {
    in_.fail_at(position, "unknown symbol " + name + ": it is not in the signature" +
                              (pattern_ ? "; a blank is _, or a variable such as X or ?x" : ""));
  }

  void read_head() {
    const std::size_t first = in_.position();
    const bool below = in_.take("..");
    if (below && !pattern_) in_.fail_at(first, "'..' belongs in a pattern, not a term");
    if (below && open_.empty()) {
      in_.fail_at(first, "a pattern may sit anywhere; leave out this '..'");
    }
    bool opens = as_sexpr_ && in_.take('(');
    const std::size_t position = in_.position();
    const std::string_view name = read_name();
    opens = opens || (!as_sexpr_ && in_.take('('));
    const std::uint8_t symbol = number_of(name, position, opens);
    if (!open_.empty()) {
      ++open_.back().arguments;
      if (is_variadic(open_.back().symbol)) term_.push_back(signature_[open_.back().symbol].link);
    }
    if (below && symbol != blank_mark) term_.push_back(below_mark);
    term_.push_back(symbol);
    count_symbol(symbol);
    expects_comma_ = !opens;
    if (opens) return open_.push_back({position, 0, symbol});
    if (symbol != blank_mark) end_arguments({position, 0, symbol});
  }

  /// Whether the innermost symbol ends here. If not, the reader is at its next argument.
  bool closes() {
    if (in_.take(')')) {
      end_arguments(open_.back());
      open_.pop_back();
      expects_comma_ = true;
      return true;
    }
    if (in_.done()) in_.fail("expected ')', but found the end");
    if (!as_sexpr_ && expects_comma_) in_.expect(',');
    return false;
  }

  void end_arguments(Open open) {
    const Symbol& symbol = signature_[open.symbol];
    if (symbol.role == Role::variadic) return term_.push_back(visible_symbols(signature_));
    if (open.run && open.arguments < symbol.arity) {
      const auto run = term_.begin() + static_cast<std::ptrdiff_t>(*open.run);
      term_.insert(run, symbol.arity - open.arguments, blank_mark);
      return;
    }
    if (open.arguments == symbol.arity) return;
    in_.fail_at(open.position, Scanner::printed(symbol.name) + " takes " +
                                   std::to_string(symbol.arity) +
                                   (symbol.arity == 1 ? " argument" : " arguments") + ", not " +
                                   std::to_string(open.arguments));
  }

  std::string_view text_;
  Scanner in_;
  const Signature& signature_;
  bool pattern_, as_sexpr_ = false, expects_comma_ = false;
  Symbols term_;
  std::size_t symbols_ = 0;
  std::vector<Open> open_;
  std::set<std::string_view> variables_;
  /// The first name that is neither symbol nor variable. It is reported last, as it may be
  /// repeated.
  std::optional<std::pair<std::size_t, std::string>> unknown_;
};

}  // namespace

Symbols read_term(std::string_view text, const Signature& signature) {
  return TermReader(text, 0, text.size(), signature, false).read();
}

std::vector<Symbols> read_term_patterns(std::string_view text, const Signature& signature) {
  std::vector<Symbols> patterns;
  for (const auto& [start, end] : pattern_spans(text)) {
    patterns.push_back(TermReader(text, start, end, signature, true).read());
  }
  return patterns;
}

std::vector<Shape> read_patterns(std::string_view text, const Signature& signature) {
  std::vector<Shape> patterns;
  for (const Symbols& each : read_term_patterns(text, signature)) {
    patterns.push_back(shape_of(each));
  }
  return patterns;
}

PlainTerms::PlainTerms(const Signature& signature) : signature_(signature) {
  first_.fill(no_symbol);
  for (const Symbol& symbol : signature) {
    const auto number = static_cast<std::uint8_t>(next_.size());
    next_.push_back(std::exchange(first_[static_cast<std::uint8_t>(symbol.name[0])], number));
    std::string& opening = openings_.emplace_back(symbol.name + (symbol.arity > 0 ? "(" : ""));
    longest_ = std::max(longest_, opening.size());
    opening.append(8, '\0');
  }
}

bool PlainTerms::read(std::string_view text, Symbols& term) const {
  if (signature_.back().is_hidden()) return false;
  thread_local std::vector<unsigned> stack;
  if (stack.size() <= text.size()) stack.resize(text.size() + 1);
  unsigned* const bottom = stack.data();
  unsigned* vacant = bottom;  // of each open symbol, its arguments to come
  term.resize(text.size());
  std::uint8_t* out = term.data();
  const char *at = text.data(), *const end = at + text.size();
  const auto ends_name = [](char c) { return c == '(' || c == ',' || c == ')'; };
  while (at != end) {
    const char* const name = at;
    do ++at;
    while (at != end && !ends_name(*at));
    const auto is_named = [&](const std::string& own) {
      if (std::ssize(own) != at - name) return false;
      std::size_t i = 1;
      while (i < own.size() && own[i] == name[i]) ++i;
      return i == own.size();
    };
    std::uint8_t symbol = first_[static_cast<std::uint8_t>(*name)];
    while (symbol != no_symbol && !is_named(signature_[symbol].name)) symbol = next_[symbol];
    if (symbol == no_symbol) return false;
    *out++ = symbol;
    if (const unsigned arity = signature_[symbol].arity; arity > 0) {
      if (at == end || *at++ != '(') return false;
      *++vacant = arity;
      continue;
    }
    for (; vacant != bottom && --*vacant == 0; --vacant) {
      if (at == end || *at++ != ')') return false;
    }
    if (vacant == bottom) {
      term.resize(static_cast<std::size_t>(out - term.data()));
      return at == end && term.size() <= limit(Limit::tree_size);
    }
    if (at == end || *at++ != ',') return false;
    at += at != end && *at == ' ';
  }
  return false;
}

/// A processor cannot foresee which symbols are constants, so no branch depends on that.
std::string_view PlainTerms::write(std::span<const std::uint8_t> term, std::string& buffer) const {
  if (signature_.back().is_hidden()) {
    buffer.clear();
    write_term(term, signature_, false, buffer);
    return buffer;
  }
  constexpr unsigned spare_slots = 4, spare_bytes = 16;
  thread_local std::vector<std::size_t> stack;
  if (stack.size() < term.size() + spare_slots + 2) stack.resize(term.size() + spare_slots + 2);
  const std::size_t room = term.size() * (longest_ + 3) + 2 * spare_bytes;
  if (buffer.size() < room) buffer.resize(room);
  // For each subterm to come, the parentheses that close after it. The next one is on top.
  std::size_t* closing = stack.data() + 1;
  *closing = 0;
  char* out = buffer.data();
  for (const std::uint8_t symbol : term) {
    const std::string& opening = openings_[symbol];
    const std::size_t length = opening.size() - 8;
    for (std::size_t i = 0; i < length; i += 8) std::memcpy(out + i, &opening[i], 8);
    out += length;
    const unsigned arity = signature_[symbol].arity;
    const std::size_t is_constant = arity == 0, parentheses = is_constant * (*closing)++;
    std::memset(out, ')', spare_bytes);
    if (parentheses > spare_bytes) std::memset(out, ')', parentheses);
    std::memcpy(out + parentheses, ", ", 2);
    out += parentheses + 2 * is_constant;
    std::fill_n(closing + 1, spare_slots, 0);
    if (arity > spare_slots) std::fill_n(closing + 1, arity - 1, 0);
    closing = closing + arity - 1;
  }
  TREEAVOID_INVARIANT(closing == stack.data() &&
                      out + spare_bytes <= buffer.data() + buffer.size());
  return {buffer.data(), out - 2};
}

void write_term(std::span<const std::uint8_t> term, const Signature& signature, bool as_sexpr,
                std::string& out) {
  constexpr unsigned until_end = max_arity + 1;
  thread_local std::vector<unsigned> vacant;  // of each open symbol, its arguments to come
  vacant.clear();
  const std::uint8_t end = visible_symbols(signature);
  const std::string_view separator = as_sexpr ? " " : ", ";
  for (std::size_t i = 0; i < term.size(); ++i) {
    const std::uint8_t symbol = term[i];
    if (symbol == below_mark) {
      out += "..";
      continue;
    }
    if (symbol > end && symbol != blank_mark) {  // a link or a run, which starts an item of a list
      const bool is_first = term[i - 1] < end && signature[term[i - 1]].role == Role::variadic;
      if (!is_first) out += separator;
      if (symbol == run_mark) out += "...";
      continue;
    }
    if (symbol == end) {
      out += ')';
      vacant.pop_back();
    } else if (symbol == blank_mark) {
      out += '_';
    } else {
      const bool is_variadic = signature[symbol].role == Role::variadic;
      const bool has_arguments = is_variadic ? term[i + 1] != end : signature[symbol].arity > 0;
      if (has_arguments && as_sexpr) out += '(';
      out += signature[symbol].name;
      if (has_arguments) {
        out += as_sexpr ? ' ' : '(';
        vacant.push_back(is_variadic ? until_end : signature[symbol].arity);
        continue;
      }
      if (is_variadic) ++i;  // past the end of its empty list
    }
    const auto is_counted = [&] { return !vacant.empty() && vacant.back() != until_end; };
    for (; is_counted() && --vacant.back() == 0; vacant.pop_back()) out += ')';
    if (vacant.empty()) return;
    if (is_counted()) out += separator;
  }
}

bool has_plane_trees(const Signature& signature) {
  return visible_symbols(signature) == 1 && signature[0].role == Role::variadic;
}

void write_plane_tree(std::span<const std::uint8_t> term, const Signature& signature,
                      std::string& out) {
  if (!has_plane_trees(signature)) {
    throw std::invalid_argument("parentheses are for terms of one variadic symbol, such as o/*");
  }
  std::size_t depth = 0;
  for (const std::uint8_t symbol : term) {
    if (symbol >= run_mark) {
      throw std::invalid_argument("parentheses cannot show a blank, '..' or '...'");
    }
    if (signature[symbol].role == Role::link) continue;
    const bool opens = signature[symbol].role == Role::variadic;
    out += opens ? '(' : ')';
    depth = opens ? depth + 1 : depth - 1;
    if (depth == 0) return;
  }
}

}  // namespace treeavoid
