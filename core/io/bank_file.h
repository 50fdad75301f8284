#pragma once

#include "core/analysis/settings.h"
#include "core/bank/mode_bank.h"

#include <filesystem>

namespace ringdown {

constexpr std::string_view bankExtension = ".ringdown";

/// The recording that a bank came from.
struct Source {
    std::filesystem::path path; ///< absolute here; relative to the bank in the file
    std::string hash;           ///< fileHash() at the time of the analysis

    bool operator==(const Source&) const = default;
};

/// Everything in a .ringdown file, which docs/bank-format.md describes.
struct BankFile {
    ModeBank bank;
    std::optional<Source> source;
    std::optional<AnalysisSettings> settings;
    /// What the file had that Ringdown does not know, as JSON. Hand it back on saving, and those keys are kept.
    std::string unknownKeys;

    bool operator==(const BankFile&) const = default;
};

/// Throws an Error that names the file and, for a wrong value, its mode and key.
BankFile readBankFile(const std::filesystem::path& path);

/// Replaces the file whole or not at all. Throws Error.
void writeBankFile(const std::filesystem::path& path, const BankFile& file);

} // namespace ringdown
