#include "core/io/bank_file.h"

#include "core/io/bank_json.h"
#include "core/io/files.h"
#include "core/io/text_encoding.h"

namespace ringdown {
namespace {

namespace fs = std::filesystem;

constexpr int bankFormatVersion = 1;
constexpr std::size_t largestBankBytes = 16 << 20;

/// With links resolved, so that ".." in a relative path means the same to us as to the system.
fs::path resolved(const fs::path& path) {
    std::error_code error;
    const fs::path result = fs::weakly_canonical(fs::absolute(path), error);
    return error ? fs::absolute(path).lexically_normal() : result;
}

AnalysisSettings analysisFromJson(const JsonFields& fields) {
    AnalysisSettings settings = settingsFromJson(analysisSettings(), fields);
    if (fields.has("picked_channels")) {
        const std::vector<double> channels = fields.numbers("picked_channels", 0, 1e6);
        settings.pickedChannels.emplace(channels.begin(), channels.end());
    }
    return settings;
}

class NewerBank : public Error {
    using Error::Error;
};

void checkFormat(const JsonFields& fields) {
    if (!fields.has("format") || fields.text("format") != "ringdown")
        throw Error(R"(this is not a Ringdown bank: it lacks "format": "ringdown")");
    if (const int version = fields.whole("version", 1, 1 << 30); version > bankFormatVersion)
        throw NewerBank("this bank has format version " + std::to_string(version) + ", from a newer Ringdown; this " +
                        "one reads up to version " + std::to_string(bankFormatVersion));
}

BankFile fileFromJson(const JsonFields& fields, const fs::path& folder) {
    checkFormat(fields);
    BankFile file{bankFromJson(fields)};
    if (fields.has("source")) {
        const JsonFields source = fields.object("source");
        file.source = {(folder / source.text("path")).lexically_normal(),
                       source.has("hash") ? source.text("hash") : ""};
    }
    if (fields.has("analysis"))
        file.settings = analysisFromJson(fields.object("analysis"));
    return file;
}

Json fileToJson(const BankFile& file, const fs::path& folder) {
    Json document{{"format", "ringdown"}, {"version", bankFormatVersion}};
    if (file.source)
        document["source"] = {{"path", resolved(file.source->path).lexically_proximate(folder).generic_string()},
                              {"hash", file.source->hash}};
    if (file.settings) {
        document["analysis"] = settingsToJson(analysisSettings(), *file.settings);
        if (file.settings->pickedChannels)
            document["analysis"]["picked_channels"] = *file.settings->pickedChannels;
    }
    document.update(bankToJson(file.bank));
    return document;
}

/// What `read` has and `known` lacks, at any depth. Modes are listed by id, since they may be moved or deleted.
Json keysBeyond(const Json& read, const Json& known) {
    Json unknown = Json::object();
    for (const auto& [key, value] : read.items()) {
        if (!known.contains(key)) {
            unknown[key] = value;
            continue;
        }
        Json inside = value.is_object() && known[key].is_object() ? keysBeyond(value, known[key]) : Json::object();
        for (std::size_t i = 0; key == "modes" && i < value.size(); ++i)
            if (Json extra = keysBeyond(value[i], known[key][i]); !extra.empty())
                inside[known[key][i]["id"].dump()] = std::move(extra);
        if (!inside.empty())
            unknown[key] = std::move(inside);
    }
    return unknown;
}

void restoreKeys(Json& document, const Json& unknown) {
    for (const auto& [key, value] : unknown.items()) {
        if (!document.contains(key)) {
            // Keys inside these go when the thing itself has gone.
            if (key != "partner" && key != "source" && key != "noise")
                document[key] = value;
        } else if (key == "modes") {
            for (Json& mode : document[key])
                if (const auto extra = value.find(mode["id"].dump()); extra != value.end())
                    restoreKeys(mode, *extra);
        } else if (value.is_object() && document[key].is_object()) {
            restoreKeys(document[key], value);
        }
    }
}

void refuseToReplaceNewerBank(const fs::path& path) {
    try {
        if (std::error_code ignored; fs::is_regular_file(path, ignored))
            checkFormat({parseJson(toUtf8(readFile(path, largestBankBytes))), ""});
    } catch (const NewerBank& error) {
        throw Error(path, std::string("will not be overwritten: ") + error.what());
    } catch (const Error&) {
        return; // it is no bank, and the user has chosen to replace it
    }
}

} // namespace

BankFile readBankFile(const fs::path& path) {
    const std::string text = readFile(path, largestBankBytes);
    try {
        const fs::path folder = resolved(path).parent_path();
        const Json document = parseJson(toUtf8(text));
        BankFile file = fileFromJson({document, ""}, folder);
        if (const Json unknown = keysBeyond(document, fileToJson(file, folder)); !unknown.empty())
            file.unknownKeys = unknown.dump();
        return file;
    } catch (const Error& error) {
        throw Error(path, error.what());
    }
}

void writeBankFile(const fs::path& path, const BankFile& file) {
    const fs::path folder = resolved(path).parent_path();
    Json document = fileToJson(file, folder);
    if (!file.unknownKeys.empty())
        restoreKeys(document, parseJson(file.unknownKeys));
    const std::string text = layOutJson(document);
    // A bank that would not open again must not replace one that does.
    try {
        fileFromJson({parseJson(text), ""}, folder);
        if (text.size() > largestBankBytes)
            throw Error("it would be larger than the limit of " + std::to_string(largestBankBytes >> 20) + " MB");
    } catch (const Error& error) {
        throw Error(path, std::string("cannot be saved: ") + error.what());
    }
    refuseToReplaceNewerBank(path);
    writeFileAtomically(path, text);
}

} // namespace ringdown
