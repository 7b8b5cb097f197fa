#include "panelcheck/image/storage/archive.hpp"

#include "panelcheck/base/text.hpp"
#include "panelcheck/image/storage/decompress.hpp"
#include "panelcheck/image/storage/libarchive.hpp"

#include <climits>

namespace panelcheck::image {
namespace {

constexpr std::size_t tar_block_bytes = 512;

// Lays entries over each other as unpacking would.
class Unpacker {
public:
    Unpacker(NodePtr top, Workspace& workspace) : top_(std::move(top)), workspace_(workspace) {}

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

private:
    // Gives what follows it.
    Slice add_one(const Slice& data) {
        ArchiveReader reader(data,
                             {archive_read_support_format_tar, archive_read_support_format_cpio});
        while (archive_entry* const entry = reader.next_entry()) {
            add_entry(entry, reader, data);
            workspace_.show("listing the archive", reader.position(), data.size());
        }
        // libarchive lets a tar file end after any entry.
        const auto end_mark =
            static_cast<std::uint64_t>(archive_read_header_position(reader.handle()));
        if (data.has_at(257, "ustar") && end_mark + tar_block_bytes > data.size()) {
            throw StorageError("the archive is cut short");
        }
        return data.from(reader.position());
    }

    Slice content_of(archive_entry* entry, ArchiveReader& reader, const Slice& data) {
        const auto size = static_cast<std::uint64_t>(archive_entry_size(entry));
        if (archive_entry_sparse_count(entry) == 0) {
            return data.part(reader.position(), size);
        }
        // One that is larger is a log or a disk, and its start is enough to show that.
        constexpr std::uint64_t most_copied_bytes = std::uint64_t{256} << 20U;
        sparse_files_ = sparse_files_.file ? sparse_files_ : Workspace::make_scratch_file();
        const std::uint64_t start = sparse_files_.size;
        reader.read_data([&](std::string_view piece) { workspace_.append(sparse_files_, piece); },
                         size <= most_copied_bytes ? size : chunk_bytes);
        return sparse_files_.bytes().from(start);
    }

    void add_entry(archive_entry* entry, ArchiveReader& reader, const Slice& data) {
        const char* const path = archive_entry_pathname(entry);
        const auto type = archive_entry_filetype(entry);
        NodePtr node;
        if (const char* const text = archive_entry_symlink(entry);
            type == AE_IFLNK && text != nullptr) {
            workspace_.count_name(text);
            node = std::make_shared<Node>(Kind::link, Slice(text));
        } else if (const char* const first = archive_entry_hardlink(entry)) {
            node = slot_for(first);
            if (!node || node->kind() == Kind::folder) {
                throw StorageError("the archive is damaged: a hard link leads to no file");
            }
            if (archive_entry_size(entry) > 0) { // cpio has the data with the last link
                node->set_content(content_of(entry, reader, data));
            }
        } else if (type == AE_IFREG) {
            node = make_file(content_of(entry, reader, data));
        } else {
            node = std::make_shared<Node>(type == AE_IFDIR ? Kind::folder : Kind::special);
        }
        NodePtr& slot = slot_for(path != nullptr ? path : "");
        if (!slot || slot->kind() != Kind::folder || (slot != top_ && slot->listing().empty())) {
            slot = node;
        }
    }

    // Makes the folders on the way, and follows the links among them.
    NodePtr& slot_for(std::string_view path) {
        constexpr std::size_t most_steps = 256;
        std::vector<NodePtr*> trail{&top_};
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
            if (last && last->kind() == Kind::link) {
                const std::string text = last->content().read(0, PATH_MAX);
                trail.resize(text.starts_with('/') ? 1 : trail.size() - 1);
                push(text);
                continue;
            }
            last = last && last->kind() == Kind::folder ? last : std::make_shared<Node>();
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

    NodePtr top_;
    Workspace& workspace_;
    Extent sparse_files_;
};

} // namespace

bool is_archive(const Slice& data) {
    return data.has_at(257, "ustar") || data.has_at(0, "07070") || data.has_at(0, "\xc7\x71");
}

void add_archives(Slice data, const NodePtr& top, Workspace& workspace) {
    Unpacker(top, workspace).add_all(std::move(data), true);
}

} // namespace panelcheck::image
