/* Writing an index file. */
#include <errno.h>
#include <fcntl.h>

#include "core/base/error.h"
#include "core/store/draft.h"
#include "core/store/format.h"
#include "core/store/transfer.h"

/* Learns of a full disk before gigabytes are written, where the file system can tell. */
static int reserve_room(int file, const tt_reference *reference)
{
    index_header header = index_header_of(reference, 0);
    if (fallocate(file, 0, 0, (off_t)index_file_size(&header)) == 0)
        return 0;
    return errno == ENOSPC || errno == EDQUOT || errno == EFBIG ? errno : 0;
}

static int write_index(int file, const tt_reference *reference, const tt_control *control)
{
    uint64_t checksum;
    int failure = reserve_room(file, reference);
    if (!failure)
        failure = transfer_sections(write_bytes, file, reference, control, &checksum);
    if (failure)
        return failure;
    index_header header = index_header_of(reference, checksum);
    return write_bytes(file, &header, sizeof header, 0);
}

tt_status tt_index_save(const tt_reference *reference, const char *path, const tt_control *control,
                        tt_error *error)
{
    draft output;
    int failure = draft_open(&output, path);
    if (!failure)
        failure = write_index(output.file, reference, control);
    if (!failure)
        failure = draft_publish(&output);
    draft_close(&output);
    return failure ? transfer_failure(failure, path, "written", error) : TT_OK;
}
