#pragma once

#include <CLI/CLI.hpp>

namespace ringdown::cli {

// Each adds one subcommand, which runs once the flags are parsed. It throws Error for exit status 1,
// CLI::ValidationError for 2, and CLI::RuntimeError for a failure that it has already explained.

void addInfo(CLI::App& program);
void addAnalyze(CLI::App& program);
void addRender(CLI::App& program);
void addExport(CLI::App& program);
void addTrack(CLI::App& program);
void addCompare(CLI::App& program);

} // namespace ringdown::cli
