#include "scanner.hpp"

#include <algorithm>
#include <bit>
#include <cstdio>

#include "treeavoid/notation/notation.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

struct Character {
  char32_t code;
  std::size_t length;
};

constexpr char32_t invalid = 0xFFFD;

Character decode(std::string_view text, std::size_t at) {
  const auto first = static_cast<unsigned char>(text[at]);
  if (first < 0x80) return {first, 1};
  const auto length = static_cast<std::size_t>(std::countl_one(first));
  if (length < 2 || length > 4 || at + length > text.size()) return {invalid, 1};
  char32_t code = first & (0x7Fu >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto byte = static_cast<unsigned char>(text[at + i]);
    if (byte >> 6 != 2) return {invalid, 1};
    code = code << 6 | (byte & 0x3Fu);
  }
  constexpr char32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  if (code < least[length] || code > 0x10FFFF || code >> 11 == 0x1B) return {invalid, 1};
  return {code, length};
}

char symbol_of(char32_t c) {
  if (c > ' ' && c < 0x7F) return static_cast<char>(c);
  if (c == ' ' || (c >= '\t' && c <= '\r') || c == 0xA0 || (c >= 0x2000 && c <= 0x200B) ||
      c == 0x202F || c == 0x205F || c == 0x2060 || c == 0x3000 || c == 0xFEFF) {
    return ' ';
  }
  if ((c >= 0x2010 && c <= 0x2015) || c == 0x2212) return '-';
  if (c == 0xBD) return Scanner::half;
  if (c == 0x3B5 || c == 0x3F5) return Scanner::epsilon;
  return Scanner::other;
}

bool printable(char32_t c) { return c >= ' ' && (c < 0x7F || c >= 0xA0) && c != invalid; }

}  // namespace

Scanner::Scanner(std::string_view text, std::size_t start, std::size_t end)
    : text_(text), following_(start), end_(end) {
  next();
}

char Scanner::next_of_any_kind() {
  const char taken = symbol_;
  if (following_ % 4096 == 0) poll(4096);
  for (after_blank_ = false; (position_ = following_) < end_; after_blank_ = true) {
    const Character character = decode(text_, position_);
    following_ += character.length;
    if ((symbol_ = symbol_of(character.code)) != ' ') return taken;
  }
  symbol_ = '\0';
  return taken;
}

std::size_t Scanner::blank_length(std::string_view text) {
  const Character first = decode(text, 0);
  return symbol_of(first.code) == ' ' ? first.length : 0;
}

std::size_t Scanner::last(char c) const {
  const std::size_t found = rest().rfind(c);
  return found == std::string_view::npos ? found : position_ + found;
}

bool Scanner::take(std::string_view ascii) {
  if (!rest().starts_with(ascii)) return false;
  skip(ascii.size());
  return true;
}

void Scanner::expect(char c) {
  if (!take(c)) fail(std::string("expected '") + c + "', but found " + describe());
}

std::string Scanner::describe() const {
  if (done()) return "the end";
  const Character character = decode(text_, position_);
  if (printable(character.code)) {
    return std::string("'").append(text_.substr(position_, character.length)).append("'");
  }
  char name[16];
  std::snprintf(name, sizeof name, "U+%04X", static_cast<unsigned>(character.code));
  return name;
}

void Scanner::unexpected() const {
  fail(done() ? "the text ends too soon" : describe() + " is not expected here");
}

std::string Scanner::printed(std::string_view text) {
  std::string result;
  for (Character c; !text.empty(); text.remove_prefix(c.length)) {
    c = decode(text, 0);
    if (printable(c.code)) {
      result += text.substr(0, c.length);
    } else {
      result += symbol_of(c.code) == ' ' ? ' ' : '?';
    }
  }
  return result;
}

void Scanner::fail_at(std::size_t position, const std::string& cause) const {
  constexpr std::size_t reach = 30;  // bytes shown on either side
  std::size_t column = 1, first = 0, end = 0;
  for (; end < text_.size() && end < position + reach; end += decode(text_, end).length) {
    column += end < position;
    if (end + reach <= position) first = end;
  }
  const std::string excerpt = std::string(first > 0 ? "..." : "") +
                              printed(text_.substr(first, end - first)) +
                              (end < text_.size() ? "..." : "");
  throw NotationError(cause + " (column " + std::to_string(column) + " of \"" + excerpt + "\")");
}

std::vector<std::pair<std::size_t, std::size_t>> pattern_spans(std::string_view text) {
  std::vector<std::pair<std::size_t, std::size_t>> spans;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(';', start), text.size());
    if (end == text.size() && Scanner(text, start, end).done()) break;
    require(Limit::patterns, static_cast<double>(spans.size() + 1), "the set");
    spans.emplace_back(start, end);
    start = end + 1;
  }
  return spans;
}

bool has_dash(std::string_view text) {
  Scanner in(text, 0, text.size());
  while (!in.done() && in.peek() != '-') in.next();
  return !in.done();
}

}  // namespace treeavoid
