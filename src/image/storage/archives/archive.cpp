#include "image/storage/archives/archive.hpp"

#include "image/storage/archives/decompress.hpp"
#include "image/storage/archives/libarchive.hpp"
#include "image/storage/archives/magic.hpp"
#include "panelcheck/base/text.hpp"

#include <fmt/format.h>

#include <climits>
#include <clocale>
#include <numeric>

namespace panelcheck::image {
namespace {

// The field `magic` of POSIX's ustar header.
bool is_ustar(const Slice& data) {
    return data.has_at(257, "ustar");
}

constexpr std::size_t tar_block_bytes = 512;

// libarchive gives the names of zip and ISO only where the locale can spell them.
class Utf8Names {
public:
    Utf8Names() = default;
    Utf8Names(const Utf8Names&) = delete;
    Utf8Names& operator=(const Utf8Names&) = delete;
    ~Utf8Names() {
        uselocale(before_);
        if (utf8_ != nullptr) {
            freelocale(utf8_);
        }
    }

private:
    locale_t utf8_ = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    locale_t before_ = uselocale(utf8_);
};

// The cpio format of swupdate's bundles has a sum of each file's bytes, which libarchive ignores.
void require_right_sum(const Slice& from_header, const Slice& content) {
    constexpr std::uint64_t sum_offset = 102;
    std::uint32_t sum = 0;
    for (std::uint64_t at = 0; at < content.size(); at += chunk_bytes) {
        const std::string piece = content.read(at, chunk_bytes);
        sum = std::accumulate(piece.begin(), piece.end(), sum, [](std::uint32_t total, char byte) {
            return total + static_cast<unsigned char>(byte);
        });
    }
    if (ascii_lower(from_header.read(sum_offset, 8)) != fmt::format("{:08x}", sum)) {
        throw StorageError("the archive is damaged: a file's checksum is wrong");
    }
}

// Of a file with holes, tar stores the other pieces in a row.
Slice with_holes(archive_entry* entry, Slice stored, Workspace& workspace) {
    const auto pieces = std::make_shared<std::map<std::uint64_t, Slice>>(); // by where each ends
    archive_entry_sparse_reset(entry);
    for (la_int64_t offset = 0, length = 0;
         archive_entry_sparse_next(entry, &offset, &length) == ARCHIVE_OK;) {
        const auto size = static_cast<std::uint64_t>(length);
        workspace.count_names(1);
        pieces->emplace(static_cast<std::uint64_t>(offset) + size, stored.part(0, size));
        stored = stored.from(size);
    }
    const auto read = [pieces](std::uint64_t at, std::size_t count) {
        std::string bytes(count, '\0');
        for (auto next = pieces->upper_bound(at); next != pieces->end(); ++next) {
            const std::uint64_t start = next->first - next->second.size();
            const std::uint64_t from = std::max(start, at);
            if (from >= at + count) {
                break;
            }
            const auto position = static_cast<std::size_t>(from - at);
            next->second.read(from - start, count - position)
                .copy(&bytes[position], count - position);
        }
        return bytes;
    };
    return {read, static_cast<std::uint64_t>(archive_entry_size(entry))};
}

// Lays entries over each other as unpacking would.
class Unpacker {
public:
    Unpacker(NodePtr root, Workspace& workspace) : root_(std::move(root)), workspace_(workspace) {}

    void add_all(Slice data, bool may_be_compressed) {
        constexpr std::string_view bootconfig_end = "#BOOTCONFIG\n";
        for (; data.size() > 0; data = data.after_padding()) {
            if (is_archive(data)) {
                data = add_one(data);
            } else if (may_be_compressed && !compression_of(data).empty()) {
                add_all(decompress(data, workspace_).bytes(), false);
            } else if (data.has_at(data.size() - bootconfig_end.size(), bootconfig_end)) {
                return;
            } else {
                throw StorageError("it holds data that is no tar or cpio archive");
            }
        }
    }

    // For a format that has a table of its entries.
    void add_indexed(const Slice& data, int (*support)(archive*)) {
        const Utf8Names while_reading;
        ArchiveReader reader(data, {support});
        add_entries(reader, data);
    }

private:
    void add_entries(ArchiveReader& reader, const Slice& data) {
        while (archive_entry* const entry = reader.next_entry()) {
            add_entry(entry, reader, data);
            workspace_.show("listing the archive", reader.position(), data.size());
        }
    }

    // Gives what follows it.
    Slice add_one(const Slice& data) {
        ArchiveReader reader(data,
                             {archive_read_support_format_tar, archive_read_support_format_cpio});
        add_entries(reader, data);
        // libarchive lets a tar file end after any entry.
        if (is_ustar(data) && reader.header_position() + tar_block_bytes > data.size()) {
            throw StorageError("the archive is cut short");
        }
        return data.from(reader.position());
    }

    // A file stays where it is, unless it is compressed.
    Slice content_of(archive_entry* entry, ArchiveReader& reader, const Slice& data) {
        const auto size = static_cast<std::uint64_t>(archive_entry_size(entry));
        const int format = archive_format(reader.handle());
        const std::uint64_t position = reader.position();
        std::string start;
        if (reader.is(ARCHIVE_FORMAT_ISO9660)) {
            constexpr std::uint64_t one_piece_bytes = (std::uint64_t{4} << 30U) - 2048;
            reader.read_data([&](std::string_view piece) { start += piece; }, tar_block_bytes);
            if (size <= one_piece_bytes && data.has_at(position, start)) {
                return size == 0 ? Slice() : data.part(position, size);
            }
        } else if (archive_entry_sparse_count(entry) > 0 ||
                   // Newer releases list no piece of a file that is one hole.
                   (reader.is(ARCHIVE_FORMAT_TAR) && size > 0 && reader.stores_no_data())) {
            return with_holes(entry, data.from(position), workspace_);
        } else if (!reader.is(ARCHIVE_FORMAT_ZIP)) {
            if (format == ARCHIVE_FORMAT_CPIO_SVR4_CRC) {
                require_right_sum(data.from(reader.header_position()).after_padding(),
                                  data.part(position, size));
            }
            return data.part(position, size);
        }
        if (archive_entry_is_encrypted(entry) != 0) {
            throw StorageError("it is encrypted; unpack it with `unzip`, and check what comes out");
        }
        copies_ = copies_.file ? copies_ : Workspace::make_scratch_file();
        const std::uint64_t copy_start = copies_.size;
        const auto append = [&](std::string_view piece) { workspace_.append(copies_, piece); };
        append(start);
        workspace_.expect(size);
        reader.read_data([&](std::string_view piece) {
            append(piece);
            workspace_.show("unpacking", reader.position(), data.size());
        });
        return copies_.bytes().from(copy_start);
    }

    void add_entry(archive_entry* entry, ArchiveReader& reader, const Slice& data) {
        const char* const path = archive_entry_pathname(entry);
        const auto type = archive_entry_filetype(entry);
        NodePtr node;
        if (const char* const text = archive_entry_symlink(entry);
            type == AE_IFLNK && text != nullptr) {
            workspace_.count_name(text);
            node = std::make_shared<Node>(FileType::link, Slice(text));
        } else if (const char* const first = archive_entry_hardlink(entry)) {
            node = slot_for(first);
            if (!node || node->kind() == FileType::directory) {
                throw StorageError("the archive is damaged: a hard link leads to no file");
            }
            if (archive_entry_size(entry) > 0) { // cpio has the data with the last link
                node->set_content(content_of(entry, reader, data));
            }
        } else if (type == AE_IFREG) {
            node = make_file(content_of(entry, reader, data));
        } else if (reader.is(ARCHIVE_FORMAT_ZIP) && archive_entry_size(entry) > 0) {
            throw StorageError("the archive is damaged: an entry with data is no file");
        } else {
            node =
                std::make_shared<Node>(type == AE_IFDIR ? FileType::directory : FileType::special);
        }
        NodePtr& slot = slot_for(path != nullptr ? path : "");
        if (!slot || slot->kind() != FileType::directory ||
            (slot != root_ && slot->listing().empty())) {
            slot = node;
        }
    }

    // Makes the directories on the way, and follows the links among them.
    NodePtr& slot_for(std::string_view path) {
        constexpr std::size_t most_steps = 256;
        std::vector<NodePtr*> trail{&root_};
        std::vector<std::string> pending;
        const auto push = [&](std::string_view more) {
            const auto names = split_words(more.substr(0, PATH_MAX), "/");
            pending.insert(pending.end(), names.rbegin(), names.rend());
        };
        push(path);
        for (std::size_t steps = 0; !pending.empty(); ++steps) {
            if (steps > most_steps) {
                throw StorageError("a path in the archive is too deep, or its links loop");
            }
            NodePtr& last = *trail.back();
            if (last && last->kind() == FileType::link) {
                const std::string text = last->content().read(0, PATH_MAX);
                trail.resize(text.starts_with('/') ? 1 : trail.size() - 1);
                push(text);
                continue;
            }
            last = last && last->kind() == FileType::directory ? last : std::make_shared<Node>();
            const std::string name = std::move(pending.back());
            pending.pop_back();
            if (name == ".." && trail.size() > 1) {
                trail.pop_back();
            } else if (name != "." && name != "..") {
                const auto [slot, is_new] = last->listing().try_emplace(name);
                if (is_new) {
                    workspace_.count_name(name);
                }
                trail.push_back(&slot->second);
            }
        }
        return *trail.back();
    }

    NodePtr root_;
    Workspace& workspace_;
    Extent copies_;
};

} // namespace

bool is_archive(const Slice& data) {
    // cpio(5): the field `c_magic` of the ASCII formats, and of the old binary one.
    return is_ustar(data) || data.has_at(0, cpio_magic) || data.has_at(0, "\xc7\x71");
}

void add_archives(Slice data, const NodePtr& root, Workspace& workspace) {
    Unpacker(root, workspace).add_all(std::move(data), true);
}

void add_zip(const Slice& data, const NodePtr& root, Workspace& workspace) {
    Unpacker(root, workspace).add_indexed(data, archive_read_support_format_zip_seekable);
}

void add_iso(const Slice& data, const NodePtr& root, Workspace& workspace) {
    Unpacker(root, workspace).add_indexed(data, archive_read_support_format_iso9660);
}

} // namespace panelcheck::image
