// treeavoid-btree: the generator with the options of Muetze and Namrata's `btree`.
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "treeavoid/support/deferred_error.hpp"
#include "treeavoid/support/limits.hpp"
#include "treeavoid/tree_class.hpp"

namespace {

using namespace treeavoid;

constexpr std::size_t bytes_at_once = 1 << 17;  // fewer system calls, and still within the cache

constexpr const char* usage =
    "usage: treeavoid-btree -n SIZE [-p PATTERNS] [-l LIMIT] [-q] [-c]\n"
    "Lists the binary trees that avoid the patterns, one preorder a line.\n"
    "  -n SIZE      the number of vertices\n"
    "  -p PATTERNS  patterns joined by ';', such as \"2134,000; 2143,111\"\n"
    "  -l LIMIT     stop after so many trees; -1 lists all\n"
    "  -q           walk the trees without printing them\n"
    "  -c           end with the number of trees\n"
    "  -h           show this help\n";

struct Options {
  std::optional<std::uint64_t> size;
  std::uint64_t limit = std::numeric_limits<std::uint64_t>::max();
  std::vector<Shape> patterns;
  bool quiet = false, count = false, help = false;
};

std::uint64_t whole_number(std::string_view text, const std::string& what) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::result_out_of_range) throw std::invalid_argument(what + " is too large");
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw std::invalid_argument(what + " must be a whole number and not negative, not '" +
                                std::string(text) + "'");
  }
  return value;
}

Options read_options(int count, char** arguments) {
  Options options;
  for (int i = 1; i < count; ++i) {
    std::string_view rest = arguments[i];
    if (rest == "--help") rest = "-h";
    if (rest.size() < 2 || rest[0] != '-') {
      throw std::invalid_argument("unexpected argument '" + std::string(rest) + "'; see -h");
    }
    for (rest.remove_prefix(1); !rest.empty();) {
      const char flag = rest[0];
      rest.remove_prefix(1);
      const auto value = [&]() -> std::string_view {
        if (!rest.empty()) return std::exchange(rest, "");
        if (++i == count) throw std::invalid_argument(std::string("-") + flag + " needs a value");
        return arguments[i];
      };
      if (flag == 'n') {
        options.size = whole_number(value(), "the size -n");
      } else if (flag == 'l') {
        const auto text = value();
        options.limit = text == "-1" ? Options{}.limit : whole_number(text, "the limit -l");
      } else if (flag == 'p') {
        for (auto& pattern : read_patterns(value(), 2)) options.patterns.push_back(pattern);
      } else if (flag == 'q' || flag == 'c' || flag == 'h') {
        (flag == 'q' ? options.quiet : flag == 'c' ? options.count : options.help) = true;
      } else {
        throw std::invalid_argument("unknown option in '" + std::string(arguments[i]) +
                                    "'; see -h");
      }
    }
  }
  if (!options.help && !options.size) throw std::invalid_argument("the size -n is missing; see -h");
  return options;
}

bool print(std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stdout) == text.size();
}

/// Returns false if the output could not be written.
bool generate(const Options& options) {
  const auto listing = TreeClass(options.patterns, 2).listing(*options.size);
  std::uint64_t total = 0;
  std::string text;
  std::size_t used = 0;
  const auto gather = [&](std::size_t& done) {
    for (std::size_t more = 1; more > 0 && used < bytes_at_once; done += more) {
      const std::size_t most = options.limit - total - done;
      more = options.quiet ? listing->skip(most)
                           : listing->append_lines(most, {.final_blank = true}, text, used);
    }
  };
  DeferredError failure;
  while (const std::size_t count = failure.count(gather)) {
    total += count;
    if (!print({text.data(), std::exchange(used, 0)})) return false;
  }
  return !options.count || print("number of trees: " + std::to_string(total) + "\n");
}

}  // namespace

int main(int count, char** arguments) {
#ifdef SIGPIPE
  std::signal(SIGPIPE, SIG_IGN);
#endif
  try {
    const Options options = read_options(count, arguments);
    const bool written =
        (options.help ? print(usage) : generate(options)) && std::fflush(stdout) == 0;
    if (written || errno == EPIPE) return 0;
    std::fprintf(stderr, "error: cannot write the output: %s\n", std::strerror(errno));
    return 1;
  } catch (const std::bad_alloc&) {
    std::fputs("error: out of memory\n", stderr);
    return 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
}
