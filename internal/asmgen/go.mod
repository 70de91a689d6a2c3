module github.com/residue/residue/internal/asmgen

go 1.26.0
