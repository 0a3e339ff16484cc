#pragma once

#include <string>
#include <vector>

#include "jobs/read/text/source_file.hpp"

namespace gumshoe::testing {

/// A file of the checkout, by its path from the root.
jobs::SourceFile project_file(const std::string& path);

/// UTF-8 `text` in one of iconv's encodings.
std::string encoded(const std::string& text, const char* encoding);

/// UTF-8 `text` with LF line ends, in each encoding and with each line end that holds any name.
std::vector<jobs::SourceFile> text_savings(const std::string& text, const std::string& extension);

/// The table of EURAMET.EM-K5.2018 in every form that must give the results of the clean one.
std::vector<jobs::SourceFile> k5_savings();

}  // namespace gumshoe::testing
