#include "treeavoid/notation/records.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <utility>

#include "cells.hpp"
#include "newick.hpp"
#include "scanner.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

[[noreturn]] void fail_in_line(std::uint64_t line, const std::string& cause) {
  throw NotationError("line " + std::to_string(line) + ": " + cause);
}

bool starts_with_word(std::string_view text, std::string_view word) {
  text.remove_prefix(Scanner(text, 0, text.size()).position());
  return std::ranges::equal(text.substr(0, word.size()), word, {}, lower) &&
         (text.size() == word.size() || is_one_of(text[word.size()], " \t\r\n["));
}

/// The first words of the NEXUS commands that decide where the trees are.
bool starts_with_landmark(std::string_view line) {
  line = line.substr(0, line.find(';'));
  return std::ranges::any_of(std::array{"begin", "end", "endblock", "tree", "utree"},
                             [&](const char* word) { return starts_with_word(line, word); });
}

bool is_labels(std::string_view text) { return text.find_first_not_of("0123456789 \t") == nowhere; }

}  // namespace

bool starts_as_nexus(std::string_view text) {
  return starts_with_word(text, "#nexus") || starts_with_word(text, "begin");
}

Records::Records(std::function<std::string()> more, Content content)
    : more_(std::move(more)), content_(content) {}

// Offsets count from the first unread byte. Reading more may move the buffer.

bool Records::has(std::size_t offset) {
  while (start_ + offset >= buffer_.size() && !ended_) {
    buffer_.erase(0, std::exchange(start_, 0));
    require(Limit::memory, 2.0 * static_cast<double>(buffer_.size()), "one item of the file");
    const std::string piece = more_();
    ended_ = piece.empty();
    buffer_ += piece;
  }
  return start_ + offset < buffer_.size();
}

std::string_view Records::peek_line(std::size_t offset) {
  for (std::size_t searched = offset; has(searched); searched = rest().size()) {
    if (const std::size_t end = rest().find('\n', searched); end != nowhere) {
      return rest().substr(offset, end - offset);
    }
  }
  return rest().substr(offset);
}

void Records::consume(std::size_t bytes) {
  const std::string_view taken = rest().substr(0, bytes);
  line_ += static_cast<std::uint64_t>(std::ranges::count(taken, '\n'));
  start_ += taken.size();
}

std::size_t Records::past_comment(std::size_t offset) {
  const std::size_t opening = offset;
  std::size_t depth = 0;
  do {
    if (!has(offset)) {
      consume(opening);
      fail_in_line(line_, "this comment is never closed");
    }
    const char c = rest()[offset++];
    depth = depth + (c == '[') - (c == ']');
  } while (depth > 0);
  return offset;
}

std::size_t Records::past_blanks(std::size_t offset, bool comments) {
  while (has(offset)) {
    if (comments && rest()[offset] == '[') {
      offset = past_comment(offset);
      continue;
    }
    has(offset + 3);  // a whole character
    const std::size_t blanks = Scanner::blank_length(rest().substr(offset));
    if (blanks == 0) break;
    offset += blanks;
  }
  return offset;
}

/// The offset just past the quote that closes the one at this offset. In the prose of a NEXUS
/// command, a quote may also be a mere sign, as in 5 " or '90s. It is taken for one if it is never
/// closed. So is one that would swallow a line with a landmark, unless it is NEXUS's own single
/// quote and the next one ends a word.
std::size_t Records::past_quote(std::size_t opening, Syntax syntax) {
  const char quote = rest()[opening];
  bool has_landmark = false;
  for (std::size_t offset = opening + 1; has(offset); ++offset) {
    const char c = rest()[offset];
    if (c == quote) {
      const bool ends_word = has(offset + 1) && is_one_of(rest()[offset + 1], ";,' \t\n");
      if (!has_landmark || (quote == '\'' && ends_word)) return offset + 1;
      break;
    }
    if (syntax == Syntax::nexus && c == '\n') {
      has_landmark |= starts_with_landmark(peek_line(offset + 1));
    }
  }
  if (syntax == Syntax::nexus) return opening + 1;
  consume(opening);
  fail_in_line(line_, "this quote is never closed");
}

/// The offset of the first of the marks outside comments and quotes, or that of the file's end.
/// In Newick a quote opens only at the start of a name; in NEXUS also after a blank. No mark is a
/// plain letter.
std::size_t Records::find_mark(std::string_view marks, Syntax syntax) {
  bool may_quote = true;
  std::size_t offset = 0;
  while (has(offset) && !is_one_of(rest()[offset], marks)) {
    const char c = rest()[offset];
    if (const std::size_t letters = plain_letters(rest().substr(offset))) {
      offset += letters;
      may_quote = false;
    } else if (is_one_of(c, "(),:")) {
      ++offset;
      may_quote = c != ':';
    } else if (const std::size_t next = past_blanks(offset, true); next > offset) {
      offset = next;
      may_quote |= syntax == Syntax::nexus;
    } else if (may_quote && is_one_of(c, "'\"")) {
      offset = past_quote(offset, syntax);
    } else {
      may_quote = syntax == Syntax::nexus && c == '=';
      ++offset;
    }
  }
  return offset;
}

/// Passes over any comments that stand before the first word of a NEXUS file, and returns whether
/// the file is one. Trees in brackets look like comments too, so it looks only so far ahead.
bool Records::to_start_of_nexus() {
  constexpr std::size_t farthest = 1 << 20;
  if (const std::string_view line = peek_line(); Scanner(line, 0, line.size()).done()) return false;
  std::size_t offset = past_blanks(0, false), depth = 0;
  while (offset < farthest && has(offset) && (depth > 0 || rest()[offset] == '[')) {
    const char c = rest()[offset];
    depth = depth + (c == '[') - (c == ']');
    offset = past_blanks(offset + 1, false);
  }
  if (depth > 0 || !starts_as_nexus(peek_line(offset))) return false;
  consume(offset);
  return true;
}

/// The next word of a NEXUS command, in lower case.
std::string Records::take_word() {
  consume(past_blanks(0, true));
  std::string word;
  while (has(word.size()) && (std::isalnum(static_cast<unsigned char>(rest()[word.size()])) ||
                              is_one_of(rest()[word.size()], "#_"))) {
    word += lower(rest()[word.size()]);
  }
  consume(word.size());
  return word;
}

std::string_view Records::peek_cell() {
  try {
    const std::string_view line = peek_line(), cell = cell_of(line, content_ != trees, cell_);
    if (cell.empty()) return cell;
    if (!column_) column_ = column_of(line);
    if (column_ != column_of(line)) {
      throw NotationError("this cell is not in the column of those above it");
    }
    return cell;
  } catch (const NotationError& error) {
    fail_in_line(line_, error.what());
  }
}

/// Passes over lines that hold no item. Returns whether one that does comes next.
bool Records::to_next_cell() {
  while (has(0)) {
    // A lone ';' is the Newick tree without a vertex, and "#NEXUS" is no comment.
    const bool opens_format = content_ != patterns && (peek_line() == ";" || to_start_of_nexus());
    if (opens_format || !peek_cell().empty()) return true;
    consume(peek_line().size() + 1);
  }
  return false;
}

void Records::decide_format() {
  const auto at_newick = [&] {
    const bool patterns_too = content_ != trees;
    return starts_as_newick(peek_line(), patterns_too) ||
           starts_as_newick(peek_cell(), patterns_too);
  };
  Format format = Format::lines;
  if (to_next_cell() && content_ != patterns) {
    if (starts_as_nexus(peek_line())) {
      format = Format::nexus;
      if (!starts_with_word(peek_line(), "begin")) take_word();
    } else if (at_newick()) {
      format = Format::newick;
    } else if (is_labels(peek_cell())) {
      header_ = {std::string(peek_cell()), line_};
      const char* last = header_.text.data() + (header_.text.find_last_of(" \t") + 1);
      std::from_chars(last, header_.text.data() + header_.text.size(), header_.count);
      consume(peek_line().size() + 1);
      if (to_next_cell() && at_newick()) format = Format::newick;
      header_.before_labels = format == Format::lines && is_labels(peek_cell());
    }
  }
  format_ = format;
}

std::optional<Records::Record> Records::next_line() {
  if (header_.line != 0 && !std::exchange(header_.handed_out, true)) {
    return Record{header_.text, header_.line};
  }
  for (; has(0); consume(peek_line().size() + 1)) {
    const Record record{peek_cell(), line_};
    if (record.text.empty()) continue;
    if (content_ != patterns && is_newick(record.text, content_ != trees)) {
      fail_in_line(
          line_,
          "this is Newick, but the file starts in another notation; keep them in separate files");
    }
    consume(peek_line().size() + 1);
    return record;
  }
  return std::nullopt;
}

/// Passes over text before a tree, and notes a mark of its rooting.
void Records::consume_comments(std::size_t bytes) {
  const Rooting rooting = rooting_in(rest().substr(0, bytes));
  if (rooting != Rooting::unmarked) mark_ = rooting == Rooting::rooted ? "[&R] " : "[&U] ";
  consume(bytes);
}

/// Each entry is what a leaf is called in the trees, and then its species.
void Records::read_translation(std::string_view body) {
  const auto entries = words_in(body);
  for (const std::vector<std::string>& words : entries) {
    if (words.size() < 2) continue;
    if (entries.size() == 1 && words.size() > 2) return;  // without commas it has two readings
    std::string& species = translation_[words[0]] = words[1];
    for (std::size_t i = 2; i < words.size(); ++i) species += ' ' + words[i];
  }
}

/// A leaf may stand for a species by its number. With several blocks of taxa that is ambiguous.
void Records::read_taxa(std::string_view body) {
  taxa_.clear();
  if (std::exchange(has_taxa_, true)) return;
  std::vector<std::string> names;
  for (const auto& words : words_in(body)) names.insert(names.end(), words.begin(), words.end());
  for (std::size_t i = 0; i < names.size(); ++i) taxa_[std::to_string(i + 1)] = names[i];
  for (const std::string& name : names) taxa_.erase(name);  // a name that is a number is itself
}

/// The tree up to the next ';'. Further ones on its line are no trees.
Records::Record Records::take_tree() {
  consume_comments(past_blanks(0, true));
  const std::size_t length = find_mark(";", Syntax::newick) + 1;
  std::size_t end = length;
  while (has(end) && is_one_of(rest()[end], ";, \t")) ++end;
  const Record record{rest().substr(0, length), line_};
  if (length > rest().size()) {
    fail_in_line(line_, "the file ends within this tree; a Newick tree ends with ';'");
  }
  if (!is_newick(record.text)) {
    fail_in_line(line_, "this is not Newick, as the start of the file is");
  }
  consume(end);
  if (mark_.empty()) return record;
  cell_.assign(std::exchange(mark_, "")).append(record.text);
  return {cell_, record.line};
}

std::optional<Records::Record> Records::next_newick() {
  for (consume(past_blanks(0, false)); has(0); consume(past_blanks(0, false))) {
    if (rest()[0] == '[') {
      const std::size_t length = past_comment(0);
      if (rest().substr(0, length).find_first_not_of("[]., ") == nowhere &&
          rest().substr(0, length).find(',') != nowhere) {
        fail_in_line(line_, "this is not Newick, as the start of the file is");
      }
      consume_comments(length);
    } else if (is_one_of(rest()[0], "#\",")) {  // a comment, or a row of a spreadsheet
      const Record record{peek_cell(), line_};
      consume(peek_line().size() + 1);
      if (record.text.empty()) continue;
      if (!is_newick(record.text)) {
        fail_in_line(record.line, "this cell is no Newick tree with its ';'");
      }
      return record;
    } else if (has(1) && rest().starts_with(";;")) {
      consume(peek_line().size() + 1);
    } else {
      return take_tree();
    }
  }
  return std::nullopt;
}

std::optional<Records::Record> Records::next_in_nexus() {
  while (has(0)) {
    const std::string command = take_word();
    if (in_trees_block_ && (command == "tree" || command == "utree")) {
      if (command == "utree") mark_ = "[&U] ";
      consume_comments(find_mark("=;", Syntax::nexus));
      if (!rest().starts_with('=')) fail_in_line(line_, "this tree command has no '='");
      consume(1);
      return take_tree();
    }
    if (command == "begin") {
      in_trees_block_ = take_word() == "trees";
      translation_ = taxa_;
    }
    if (command == "end" || command == "endblock") in_trees_block_ = false;
    const std::size_t length = find_mark(";", Syntax::nexus);
    if (command == "taxlabels") read_taxa(rest().substr(0, length));
    if (command == "translate" && in_trees_block_) read_translation(rest().substr(0, length));
    consume(length + 1);
  }
  return std::nullopt;
}

void Records::finish() const {
  if (items_ == 0) {
    const std::string file = format_ == Format::nexus ? "the NEXUS file" : "the file";
    throw NotationError(file + " has no " + (content_ == patterns ? "pattern" : "tree"));
  }
  if (header_.line == 0) return;
  if (format_ == Format::newick && header_.count != items_) {
    fail_in_line(header_.line, "this is not Newick, nor the number of the trees below, which is " +
                                   std::to_string(items_));
  }
  const bool one_number = header_.text.find_first_of(" \t") == nowhere;
  if (format_ == Format::lines && one_number && header_.count + 1 == items_ &&
      !(header_.count == 1 && header_.before_labels)) {
    fail_in_line(header_.line,
                 "this may be a tree or the number of the trees below; remove it, or "
                 "write the tree in another notation");
  }
}

std::optional<Records::Record> Records::next() {
  if (format_ == Format::undecided) decide_format();
  const auto record = format_ == Format::lines    ? next_line()
                      : format_ == Format::newick ? next_newick()
                                                  : next_in_nexus();
  if (!record) finish();
  items_ += record.has_value();
  return record;
}

}  // namespace treeavoid
