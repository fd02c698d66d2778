// Reading and writing lattice paths, with a letter for each step.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "treeavoid/tree/term.hpp"

namespace treeavoid {

/// The numbers of the steps in a text. A step is read from any letter of its name, and blanks are
/// passed over. Throws NotationError for another letter. O(length).
Symbols read_steps(std::string_view text, const Signature& signature);

/// A sentence that says why the steps are no path of the signature, or "" if they are one.
std::string path_fault(std::span<const std::uint8_t> steps, const Signature& signature);

/// Reads a path as a term. Throws NotationError, with the cause, if the text is no path.
Symbols read_path(std::string_view text, const Signature& signature);

/// Appends the first letter of each step's name. It stops at a hidden end, so the path may be
/// followed by padding.
void write_path(std::span<const std::uint8_t> path, const Signature& signature, std::string& out);

}  // namespace treeavoid
