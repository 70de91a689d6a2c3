package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// A Page is the path of a file, from the root of the repository.
type Page string

const (
	Readme      Page = "README.md"
	Performance Page = "docs/performance.md"
	Details     Page = recordsDir + "/README.md" // has a block for each record
)

// recordsDir has a JSON file for each record.
const recordsDir = "peers/measurements"

// A Summary is a block, or a whole page, that is made from stored records.
type Summary struct {
	Name      string
	Page      Page
	WholePage bool
	Sources   []string // the names of the records that Render is given
	Render    func([]Record) (string, error)
}

// A Manual is the pages and the stored records of a repository.
type Manual struct {
	Root      string
	Summaries []Summary
}

// Check fails unless the pages have the blocks of the tables and of all summaries.
func (m Manual) Check(tables []string) error {
	var faults []error
	for _, name := range tables {
		_, err := m.withBlock(Details, name, "")
		faults = append(faults, err)
	}
	for _, summary := range m.Summaries {
		if !summary.WholePage {
			_, err := m.withBlock(summary.Page, summary.Name, "")
			faults = append(faults, err)
		}
	}
	return errors.Join(faults...)
}

// Write stores a record in place of the last of its name, and rewrites its block
// and the summaries that draw on it. Those that cannot be made yet are left as they
// are; see [Manual.Outdated].
func (m Manual) Write(record Record) error {
	if err := m.store(record); err != nil {
		return err
	}
	if err := m.writeBlock(Details, record.Name, record.Markdown()); err != nil {
		return err
	}
	for _, summary := range m.Summaries {
		if !slices.Contains(summary.Sources, record.Name) {
			continue
		}
		text, err := m.render(summary)
		if err != nil {
			continue
		}
		if summary.WholePage {
			err = m.writePage(summary.Page, text)
		} else {
			err = m.writeBlock(summary.Page, summary.Name, text)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Outdated returns the reason for each summary that the stored records cannot make.
func (m Manual) Outdated() []error {
	var reasons []error
	for _, summary := range m.Summaries {
		if _, err := m.render(summary); err != nil {
			reasons = append(reasons, fmt.Errorf("%s in %s is left as it was, since %w; -run %s measures all that it needs",
				summary.Name, summary.Page, err, summary.Name))
		}
	}
	return reasons
}

// ErrNotMeasured reports a table that has no stored record.
var ErrNotMeasured = errors.New("has not been measured")

// Load returns a stored record.
func (m Manual) Load(name string) (Record, error) {
	data, err := os.ReadFile(m.path(recordPage(name)))
	if errors.Is(err, fs.ErrNotExist) {
		return Record{}, fmt.Errorf("%s %w", name, ErrNotMeasured)
	}
	if err != nil {
		return Record{}, err
	}
	var record Record
	if err := json.Unmarshal(data, &record); err != nil {
		return Record{}, fmt.Errorf("%s: %w", recordPage(name), err)
	}
	return record, nil
}

func (m Manual) store(record Record) error {
	data, err := json.Marshal(record)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(m.path(recordsDir), 0o777); err != nil {
		return err
	}
	return m.writePage(recordPage(record.Name), string(data)+"\n")
}

func recordPage(name string) Page {
	return Page(recordsDir + "/" + name + ".json")
}

func (m Manual) render(summary Summary) (string, error) {
	var records []Record
	for _, name := range summary.Sources {
		record, err := m.Load(name)
		if err != nil {
			return "", err
		}
		records = append(records, record)
	}
	return summary.Render(records)
}

// withBlock returns the text that a page would have with a new body in one block.
func (m Manual) withBlock(page Page, name, body string) (string, error) {
	old, err := os.ReadFile(m.path(page))
	if err != nil {
		return "", err
	}
	text, err := replaceBlock(string(old), name, body)
	if err != nil {
		return "", fmt.Errorf("%s: %w", page, err)
	}
	return text, nil
}

func (m Manual) writeBlock(page Page, name, body string) error {
	text, err := m.withBlock(page, name, body)
	if err != nil {
		return err
	}
	return m.writePage(page, text)
}

func (m Manual) writePage(page Page, text string) error {
	return os.WriteFile(m.path(page), []byte(text), 0o666)
}

func (m Manual) path(page Page) string {
	return filepath.Join(m.Root, filepath.FromSlash(string(page)))
}
