#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace treeavoid {

inline bool is_one_of(char c, std::string_view any) { return any.find(c) != any.npos; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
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

  char next();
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
  std::string_view text_;
  std::size_t position_ = 0, following_, end_;
  char symbol_ = '\0';
  bool after_blank_ = false;
};

/// The start and the end of each pattern in a text that joins them by ';'. A last ';' is no more.
/// Throws LimitError if they are too many.
std::vector<std::pair<std::size_t, std::size_t>> pattern_spans(std::string_view text);

}  // namespace treeavoid
