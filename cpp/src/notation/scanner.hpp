#pragma once

#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace treeavoid {

/// The compiler makes a few comparisons of this loop, where find() would be a call.
inline bool is_one_of(char c, std::string_view any) {
  bool is_found = false;
  for (const char each : any) is_found |= c == each;
  return is_found;
}
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Whether this is a printed ASCII character that has no meaning of its own in Newick or NEXUS.
inline bool is_plain_letter(char c) {
  static constexpr auto table = [] {
    std::array<bool, 256> all{};
    for (std::size_t code = '!'; code <= '~'; ++code) all[code] = true;
    for (const char mark : std::string_view("()[]:;,='\"")) {
      all[static_cast<std::size_t>(mark)] = false;
    }
    return all;
  }();
  return table[static_cast<unsigned char>(c)];
}

/// How many of those the text starts with.
inline std::size_t plain_letters(std::string_view text) {
  std::size_t count = 0;
  while (count < text.size() && is_plain_letter(text[count])) ++count;
  return count;
}

inline char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Reads UTF-8 text one symbol at a time, passing over blanks of every kind. A symbol is its ASCII
/// character, '-' for every dash, one of the constants below, or '\0' at the end.
class Scanner {
 public:
  static constexpr char half = '\1', epsilon = '\2', other = '\3';

  /// Scans text[start, end). Errors give their place in the whole text.
  Scanner(std::string_view text, std::size_t start, std::size_t end);

  char peek() const { return symbol_; }
  bool done() const { return symbol_ == '\0'; }
  std::size_t position() const { return position_; }

  /// peek(), or a blank if there was one before it.
  char adjacent() const { return after_blank_ ? ' ' : symbol_; }

  /// The position of the last such ASCII character, or npos.
  std::size_t last(char c) const;

  char next() {
    const char c = following_ < end_ ? text_[following_] : '\0';
    if (c <= ' ' || c > '~' || following_ % 4096 == 0) return next_of_any_kind();
    position_ = following_++;
    after_blank_ = false;
    return std::exchange(symbol_, c);
  }

  /// The text from the next symbol on, and a way to pass over some bytes of that.
  std::string_view rest() const { return text_.substr(position_, end_ - position_); }
  void skip(std::size_t bytes) {
    following_ = position_ + bytes;
    next();
  }

  bool take(char c) { return symbol_ == c && (next(), true); }
  bool take(std::string_view ascii);
  void expect(char c);

  /// The next symbol, as a message names it.
  std::string describe() const;

  /// The bytes of the blank with which the text starts, or 0. The text must not be empty.
  static std::size_t blank_length(std::string_view text);

  /// Text for a message: valid UTF-8 on one line.
  static std::string printed(std::string_view text);

  [[noreturn]] void fail_at(std::size_t position, const std::string& cause) const;
  [[noreturn]] void fail(const std::string& cause) const { fail_at(position_, cause); }
  [[noreturn]] void unexpected() const;

 private:
  char next_of_any_kind();

  std::string_view text_;
  std::size_t position_ = 0, following_, end_;
  char symbol_ = '\0';
  bool after_blank_ = false;
};

/// The start and the end of each pattern in a text that joins them by ';'. A last ';' is no more.
/// Throws LimitError if they are too many.
std::vector<std::pair<std::size_t, std::size_t>> pattern_spans(std::string_view text);

}  // namespace treeavoid
