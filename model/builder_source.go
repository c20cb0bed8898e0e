package model

// AddFile keeps the text of a file, with "\n" between its lines, for excerpts and the source pane.
func (b *Builder) AddFile(name, text string) {
	b.m.files[b.fileNumber(name)] = &file{name: name, text: text}
}

func (b *Builder) fileNumber(name string) int32 {
	if len(b.m.files) > 0 && b.m.files[0].name == name {
		return 0
	}
	number, known := b.fileIndex[name]
	if !known {
		number = int32(len(b.m.files))
		b.fileIndex[name] = number
		b.m.files = append(b.m.files, &file{name: name})
	}
	return number
}

// AddSource records a constraint item. Follow it with Within, to post what the item unfolds into.
func (b *Builder) AddSource(s Source) SourceID {
	at := s.Position
	b.m.sources = append(b.m.sources, storedSource{
		b.storeLabel(s.Name), b.fileNumber(at.File),
		int32(at.Line), int32(at.Column), int32(at.EndLine), int32(at.EndColumn),
	})
	return SourceID(len(b.m.sources) - 1)
}

// Within sets the origin of the constraints and variables that follow: a source constraint, the line and
// column in its file of the part being unfolded, and the loop variables there, as in "i=3, j=1".
func (b *Builder) Within(source SourceID, line, column int, indices string) {
	b.origin = b.addOrigin(source, line, column, indices)
}

func (b *Builder) addOrigin(source SourceID, line, column int, indices string) int32 {
	label := b.storeLabel(indices)
	b.m.origins = append(b.m.origins, storedOrigin{
		indices: label, turn: label, source: source, line: int32(line), column: int32(column),
	})
	return int32(len(b.m.origins) - 1)
}

func (b *Builder) storeLabel(text string) span {
	start := len(b.m.labelArena)
	b.m.labelArena = append(b.m.labelArena, text...)
	return span{uint32(start), uint32(len(b.m.labelArena))}
}
