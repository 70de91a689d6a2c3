package main

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"strconv"
	"strings"
)

// nativeSuffix ends the new name of each routine of assembly.
const nativeSuffix = "OnHost"

// wrapRoutines finds the functions of a Go file that have no body. It returns their
// names, and a text in which each is renamed, and a wrapper has its old name.
func wrapRoutines(path, importPath string) (text string, routines []string, err error) {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
	if err != nil {
		return "", nil, err
	}
	var wrappers string
	for _, declaration := range file.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok && f.Body == nil {
			routines = append(routines, f.Name.Name)
			wrappers += wrapper(f, importPath)
			f.Name.Name += nativeSuffix
		}
	}

	var renamed strings.Builder
	err = format.Node(&renamed, positions, file)
	clause := "\npackage " + file.Name.Name
	text = strings.Replace("\n"+renamed.String(), clause, clause+"; import "+strconv.Quote(guestPath), 1)
	return text[1:] + wrappers, routines, err
}

const wrapperText = `
func %[1]s(%[2]s) (%[3]s) {
	var results struct{ %[4]s }
	if guest.Call(%[5]q, &struct{ %[6]s }{%[7]s}, &results) {
		return %[8]s
	}
	%[9]s
}
`

func wrapper(f *ast.FuncDecl, importPath string) string {
	name := f.Name.Name
	arguments := variablesOf(f.Type.Params, "a")
	results := variablesOf(f.Type.Results, "r")
	native := name + nativeSuffix + "(" + arguments.list("") + ")"
	if len(results) > 0 {
		native = "return " + native
	}
	return fmt.Sprintf(wrapperText,
		name, arguments.declare(", "), results.declare(", "), results.declare("; "),
		importPath+"."+name, arguments.declare("; "), arguments.list(""), results.list("results."), native)
}

// variables are the parameters or the results of a function.
type variables []struct{ name, typeName string }

// variablesOf numbers the fields, since they need have no names of their own.
func variablesOf(fields *ast.FieldList, letter string) variables {
	if fields == nil {
		return nil
	}
	all := make(variables, fields.NumFields())
	i := 0
	for _, field := range fields.List {
		for range max(1, len(field.Names)) {
			all[i].name = letter + strconv.Itoa(i)
			all[i].typeName = types.ExprString(field.Type)
			i++
		}
	}
	return all
}

func (all variables) declare(separator string) string {
	var parts []string
	for _, v := range all {
		parts = append(parts, v.name+" "+v.typeName)
	}
	return strings.Join(parts, separator)
}

func (all variables) list(prefix string) string {
	var parts []string
	for _, v := range all {
		parts = append(parts, prefix+v.name)
	}
	return strings.Join(parts, ", ")
}
