// Cuts a file into the texts of its trees or patterns. docs/notations.md describes the formats.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "treeavoid/notation/notation.hpp"
#include "treeavoid/notation/phylogenies.hpp"

namespace treeavoid {

bool starts_as_nexus(std::string_view text);

/// Reads a file one *record* at a time, which is the text of one tree or of one line of patterns.
/// The first of them decides whether the file is NEXUS, Newick or plain lines. The memory that is
/// needed grows with the longest record, not with the file.
class Records {
 public:
  enum Content { trees, patterns, trees_or_patterns };

  struct Record {
    std::string_view text;  // for read_tree() or read_patterns(); valid until the next call
    std::uint64_t line;
  };

  /// more() gives the next piece of UTF-8 text, whose lines end with '\n', and "" at the end.
  Records(std::function<std::string()> more, Content content);

  /// The next record, or nothing at the end. Throws NotationError, with the line, if the file
  /// breaks its format or holds no record.
  std::optional<Record> next();

  /// The translation that applies to the last record. If the file marks a tree as rooted or
  /// unrooted, the text of its record starts with [&R] or [&U].
  const Translation& translation() const { return translation_; }

 private:
  enum class Format { undecided, lines, newick, nexus };
  enum class Syntax { newick, nexus };

  bool has(std::size_t offset);
  std::string_view rest() const { return std::string_view(buffer_).substr(start_); }
  std::string_view peek_line(std::size_t offset = 0);
  void consume(std::size_t bytes);
  std::size_t past_comment(std::size_t offset);
  std::size_t past_blanks(std::size_t offset, bool comments);
  std::size_t past_quote(std::size_t opening, Syntax syntax);
  std::size_t find_mark(std::string_view marks, Syntax syntax);
  bool to_start_of_nexus();
  std::string take_word();

  void decide_format();
  std::string_view peek_cell();
  bool to_next_cell();
  std::optional<Record> next_line();
  std::optional<Record> next_newick();
  std::optional<Record> next_in_nexus();
  void consume_comments(std::size_t bytes);
  void read_translation(std::string_view body);
  void read_taxa(std::string_view body);
  Record take_tree();
  void finish() const;

  std::function<std::string()> more_;
  Content content_;
  Format format_ = Format::undecided;
  std::string buffer_, cell_;
  std::size_t start_ = 0;  // of what is unread in the buffer
  bool ended_ = false, in_trees_block_ = false, has_taxa_ = false;
  std::uint64_t line_ = 1, items_ = 0;
  std::optional<std::size_t> column_;  // of the first cell
  std::string_view mark_;              // "[&R] " or "[&U] " for the next tree, if it is marked
  Translation translation_;
  Translation taxa_;  // the species of a block of taxa, by their numbers

  /// A first line of numbers, which may say how many items follow.
  struct Header {
    std::string text;
    std::uint64_t line = 0, count = 0;
    bool handed_out = false, before_labels = false;
  } header_;
};

}  // namespace treeavoid
