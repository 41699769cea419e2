(** Notation for exact arithmetic, with comparisons and sums. *)

From CrowKimura Require Export Orbits Sums.

Declare Scope exact_scope.
Delimit Scope exact_scope with exact.
Definition exact_le x y := relates LessEqual (BigQ.compare x y).
Definition exact_lt x y := relates Less (BigQ.compare x y).
Definition exact_eq x y := relates Equal (BigQ.compare x y).
Notation "0" := 0%bigQ : exact_scope.
Notation "1" := 1%bigQ : exact_scope.
Notation "2" := 2%bigQ : exact_scope.
Infix "+" := BigQ.add : exact_scope.
Infix "-" := BigQ.sub : exact_scope.
Infix "*" := BigQ.mul : exact_scope.
Infix "/" := BigQ.div : exact_scope.
Infix "<=?" := exact_le : exact_scope.
Infix "<?" := exact_lt : exact_scope.
Infix "=?" := exact_eq : exact_scope.
Notation "⟦ x ⟧" := (of_rational x%exact) (format "⟦ x ⟧").

(** The second test runs only if it is needed. *)
Notation "a &? b" := (if a then b else false) (at level 71, right associativity, only parsing).
Notation "a |? b" := (if a then true else b) (at level 72, right associativity, only parsing).

Lemma exact_le_spec x y : BoolSpec (⟦x⟧ <= ⟦y⟧) (⟦y⟧ < ⟦x⟧) (x <=? y)%exact.
Proof. unfold exact_le. rewrite compare_ok. unfold order. repeat destruct Rlt_dec; constructor; lra. Qed.

Lemma exact_lt_spec x y : BoolSpec (⟦x⟧ < ⟦y⟧) (⟦y⟧ <= ⟦x⟧) (x <? y)%exact.
Proof. unfold exact_lt. rewrite compare_ok. unfold order. repeat destruct Rlt_dec; constructor; lra. Qed.

Lemma exact_le_ok x y : (x <=? y)%exact = true -> ⟦x⟧ <= ⟦y⟧.
Proof. now case exact_le_spec. Qed.

Lemma exact_lt_ok x y : (x <? y)%exact = true -> ⟦x⟧ < ⟦y⟧.
Proof. now case exact_lt_spec. Qed.

Lemma exact_eq_ok x y : (x =? y)%exact = true -> ⟦x⟧ = ⟦y⟧.
Proof. unfold exact_eq. rewrite compare_ok. unfold order. repeat destruct Rlt_dec; easy || lra. Qed.

Lemma exact_0 : ⟦0⟧ = 0.
Proof. apply (rational_ok 0). Qed.

Lemma exact_1 : ⟦1⟧ = 1.
Proof. apply (rational_ok 1). Qed.

Lemma exact_2 : ⟦2⟧ = 2.
Proof. apply (rational_ok 2). Qed.

Lemma exact_add x y : ⟦x + y⟧ = ⟦x⟧ + ⟦y⟧.
Proof. apply (exactly_ok Add). Qed.

Lemma exact_sub x y : ⟦x - y⟧ = ⟦x⟧ - ⟦y⟧.
Proof. apply (exactly_ok Sub). Qed.

Lemma exact_mul x y : ⟦x * y⟧ = ⟦x⟧ * ⟦y⟧.
Proof. apply (exactly_ok Mul). Qed.

Lemma exact_div x y : ⟦x / y⟧ = ⟦x⟧ / ⟦y⟧.
Proof. apply (exactly_ok Div). Qed.

Lemma exact_reduced x : ⟦BigQ.red x⟧ = ⟦x⟧.
Proof. apply Qreals.Qeq_eqR, BigQ.spec_red. Qed.

Lemma exact_power x n : (0 <= n)%Z -> ⟦BigQ.power x n⟧ = ⟦x⟧ ^ Z.to_nat n.
Proof. intros H. now rewrite rational_power_ok, pow_powerRZ, Z2Nat.id. Qed.

Lemma exact_entry values j : ⟦table exact values j⟧ = entry values j.
Proof. now rewrite table_ok, exact_ok. Qed.

#[global] Hint Rewrite exact_add exact_sub exact_mul exact_div exact_reduced exact_entry exact_ok : exact.
#[global] Hint Rewrite exact_0 exact_1 exact_2 rational_ok : exact.

Lemma both_ok (a b : bool) : (a &? b) = true -> a = true /\ b = true.
Proof. apply andb_prop. Qed.

Lemma either_ok (a b : bool) : (a |? b) = true -> a = true \/ b = true.
Proof. apply orb_prop. Qed.

(** Turns the tests that have passed into statements about real numbers. *)
Ltac passed :=
  repeat match goal with
  | H : (if _ then _ else false) = true |- _ => apply both_ok in H as [? ?]
  | H : exact_le _ _ = true |- _ => apply exact_le_ok in H; autorewrite with exact in H
  | H : exact_lt _ _ = true |- _ => apply exact_lt_ok in H; autorewrite with exact in H
  | H : exact_eq _ _ = true |- _ => apply exact_eq_ok in H; autorewrite with exact in H
  end.

Fixpoint exact_terms (g : Z -> bigQ) (a : Z) (n : nat) : bigQ :=
  match n with O => 0 | S k => g a + exact_terms g (a + 1)%Z k end%exact.
Definition exact_sum g a b := exact_terms g a (Z.to_nat (b + 1 - a)).

Lemma exact_sum_ok g a b : ⟦exact_sum g a b⟧ = sum (fun j => ⟦g j⟧) a b.
Proof.
  unfold exact_sum, sum. generalize (Z.to_nat (b + 1 - a)). intros n. revert a.
  induction n as [|n IH]; intros a; cbn [exact_terms sum_from]; autorewrite with exact; now rewrite ?IH.
Qed.

Lemma rightwards_ok {A} (P : Z -> A -> Prop) step first last a :
  P first a -> (forall j x, (first <= j)%Z -> P j x -> P (j + 1)%Z (step j x)) ->
  forall j, (first <= j)%Z -> P j (rightwards step first last a j).
Proof.
  intros start next j Hj. apply (upward (fun j => P j (rightwards step first last a j)) first j); [| |lia].
  - now rewrite rightwards_first.
  - intros i Hi IH. rewrite rightwards_next by lia. now apply next.
Qed.

Definition surrounds bits (lower upper : number) (X : interval) :=
  at_most (hi (enclose bits lower)) (lo X) &? at_most (hi X) (lo (enclose bits upper)).

Lemma surrounds_ok bits lower upper X x : x ∈ X -> surrounds bits lower upper X = true -> within lower upper x.
Proof.
  intros [] [?%at_most_le ?%at_most_le]%both_ok. destruct (enclose_ok bits lower), (enclose_ok bits upper). split; lra.
Qed.
