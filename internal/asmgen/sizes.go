package main

// row is kernel.Lanes and limb.MatrixLanes: transforms and slice operations get whole rows of words.
const row = 16

const (
	wordShift = 3 // a count of words, shifted left by this, is a count of bytes
	wordBytes = 1 << wordShift
	halfBits  = 32 // in half a word
)
