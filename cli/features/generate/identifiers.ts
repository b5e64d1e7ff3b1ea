export * from '../../project/generated-code/identifiers.ts';
