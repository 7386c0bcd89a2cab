package codec_test

import (
	"bytes"
	"fmt"
	"testing"
	"time"
)

// BenchmarkMillionRows reads each of the formats that long files come in.
func BenchmarkMillionRows(b *testing.B) {
	const epoch = 1_700_000_000
	stamp := func(t int) string { return time.Unix(int64(epoch+t), 0).UTC().Format("2006-01-02T15:04:05") }
	for _, format := range []struct {
		name, header string
		row          func(j, release, size, wait int) string
	}{
		{"CSV", "release,size", func(_, release, size, wait int) string { return fmt.Sprintf("%d.5,%d.%03d", release, size, wait) }},
		{"log", "id,user,submit,start,duration,status", func(j, release, size, wait int) string {
			return fmt.Sprintf("%d,user%d,%d,%d,%d,success", j, j*7%60, epoch+release, epoch+release+wait, size)
		}},
		{"SWF", "; MaxProcs: 128", func(j, release, size, wait int) string {
			return fmt.Sprintf("%d %d %d %d 4 -1 -1 4 3600 -1 1 %d 3 -1 %d -1 -1 -1", j+1, release, wait, size, j*7%60, j%3)
		}},
		{"sacct", "JobID|User|Submit|Start|Elapsed|State", func(j, release, size, wait int) string {
			return fmt.Sprintf("%d|user%d|%s|%s|00:%02d:%02d|COMPLETED", j, j*7%60, stamp(release), stamp(release+wait), size/60, size%60)
		}},
		{"JSON", "", func(j, release, size, _ int) string {
			return fmt.Sprintf(`{"id":%d,"release":%d,"size":%d}`, j, release, size)
		}},
	} {
		b.Run(format.name, func(b *testing.B) {
			file := bytes.NewBufferString(format.header + "\n")
			for j := range 1_000_000 {
				file.WriteString(format.row(j, j/2*5, 1+j*31%900, j*13%50) + "\n")
			}
			for b.Loop() {
				mustRead(b, file.Bytes())
			}
		})
	}
}
